#include "method/external_force.h"

namespace mote {
namespace {

class Spring final : public ExternalForce {
 public:
  static Syntax syntax() {
    const auto with_spring = [](std::vector<Parameter> values) {
      values.insert(values.end(),
                    {arg::real("K"), arg::real("x").or_word("NULL"), arg::real("y").or_word("NULL"),
                     arg::real("z").or_word("NULL"), arg::real("R0").at_least(0)});
      return values;
    };
    return Syntax(
        "Pulls the group's centre of mass with the energy K (r - R0)^2 / 2. NULL leaves an axis out of r.",
        {},
        {{"tether", with_spring({}), "r is from the point x y z"},
         {"couple", with_spring({arg::word("group2")}), "r is to that group's centre, less x y z"}});
  }

  Spring(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.energy = true, .force = true}) {
    if (arguments.keywords().size() != 1) {
      fail("fix spring needs either 'tether K x y z R0' or 'couple group2 K x y z R0'");
    }
    const Argument& spring = arguments.keywords()[0];
    const std::size_t first = spring.name == "couple" ? 1 : 0;
    if (first == 1) partner_ = spring.word();
    if (partner_ == identity.group.name) fail("fix spring couples two groups; name another one than its own");
    stiffness_ = spring.real(first);
    rest_length_ = spring.real(first + 4);
    for (int axis = 0; axis < context.system.box.dimension; ++axis) {
      if (spring.word(first + 1 + axis) == "NULL") continue;
      axes_[axis] = 1;
      point_[axis] = spring.real(first + 1 + axis);
    }
    set_offer({.scalar = true, .scalar_is_extensive = true, .vector_size = 4, .extensive = {true}});
    begin_run();
  }

  void begin_run() override {
    if (!partner_.empty()) partner_bit_ = system().groups.find(partner_).bit;
  }

  void post_force() override {
    const Vec3 centre = GroupBody(system(), comm(), group()).centre();
    const Vec3 anchor =
        partner_.empty() ? point_ : GroupBody(system(), comm(), partner_bit_).centre() - point_;
    const Vec3 offset = times(axes_, centre - anchor);
    const double stretch = norm(offset) - rest_length_;
    const Vec3 pull = norm(offset) > 0 ? (-stiffness_ * stretch / norm(offset)) * offset : Vec3{};
    share_out(group(), pull);
    if (!partner_.empty()) share_out(partner_bit_, -1 * pull);
    energy_ = 0.5 * stiffness_ * stretch * stretch;
    report_ = {pull.x, pull.y, pull.z, std::copysign(norm(pull), stretch)};
  }

  void keep(State& state) override {
    state("energy", energy_);
    state("report", report_);
    state.require(report_.size() == 4, "report");
  }

  double scalar() override { return energy_; }
  const std::vector<double>& vector() override { return report_; }

  /// By mass, so that all atoms of the group get the same acceleration.
  void share_out(GroupMask members, const Vec3& force) {
    const Vec3 per_mass = force / GroupBody(system(), comm(), members).mass();
    const Rows<Vec3> f = system().particles.f.view();
    const Rows<const double> mass = system().particles.mass.view();
    for_each_in(system().particles, members, "spring", KOKKOS_LAMBDA(int i) { f[i] += mass[i] * per_mass; });
  }

 private:
  std::string partner_;
  GroupMask partner_bit_ = 0;
  double stiffness_ = 0;
  double rest_length_ = 0;
  Vec3 axes_;
  Vec3 point_;
  double energy_ = 0;
  std::vector<double> report_ = std::vector<double>(4);
};

const bool spring_registered = register_fix<Spring>("spring");

}  // namespace
}  // namespace mote
