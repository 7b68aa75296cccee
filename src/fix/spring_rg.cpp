#include "collective/group_sums.h"
#include "modify/fix.h"

namespace mote {
namespace {

class SpringRg final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Restrains the group's radius of gyration with the energy K (Rg - RG0)^2. The scalar is RG0.",
        {arg::real("K"), arg::real("RG0").at_least(0).or_word("NULL").means(
                             "NULL takes the radius at the start of the first run")});
  }

  SpringRg(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::post_force}, .can_be_previewed = true}),
        system_(context.system),
        comm_(context.comm),
        stiffness_(arguments["K"].real()),
        is_measured_(arguments["RG0"].is("NULL")) {
    if (!is_measured_) target_ = arguments["RG0"].real();
    set_offer({.scalar = true});
  }

  void keep(State& state) override {
    state.same("kinds of target", is_measured_);
    if (is_measured_) state("target", target_);
  }

  double scalar() override { return target_.value_or(0); }

  void post_force() override {
    const GroupBody body(system_, comm_, group());
    const double radius = body.gyration_radius();
    if (!target_) target_ = radius;
    if (!(radius > 0)) return;  // a point has no direction to swell in

    const double per_mass = 2 * stiffness_ * (1 - *target_ / radius) / body.mass();
    const Vec3 centre = body.centre();
    const Rows<Vec3> f = system_.particles.f.view();
    const Rows<const double> mass = system_.particles.mass.view();
    const Unwrapped x(system_);
    for_each_in(
        system_.particles, group(), "spring/rg",
        KOKKOS_LAMBDA(int i) { f[i] -= (per_mass * mass[i]) * (x[i] - centre); });
  }

 private:
  System& system_;
  const Communicator& comm_;
  double stiffness_;
  bool is_measured_;
  std::optional<double> target_;
};

const bool spring_rg_registered = register_fix<SpringRg>("spring/rg");

}  // namespace
}  // namespace mote
