#include "method/external_force.h"
#include "method/rotating_atoms.h"
#include "modify/flow.h"

namespace mote {
namespace {

struct Propulsion {
  Rotors atoms;
  Rows<const Vec3> v;
  Vec3 strength;
  Vec3 axis;
  bool follows_dipole;
  bool follows_axis;

  MOTE_INLINE Vec3 operator[](int i) const {
    if (follows_dipole) return times(strength, atoms.dipole[i]);
    if (follows_axis) return times(strength, atoms.in_box_axes(i, axis));
    return squared(v[i]) > 0 ? times(strength, v[i] / norm(v[i])) : Vec3{};
  }
};

class PropelSelf final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Pushes each atom along its dipole, its velocity, or an axis of its own.",
        {arg::choice("mode", {"dipole", "velocity", "quat"}), arg::real("magnitude")},
        {{"qvector",
          {arg::real("x").otherwise("1"), arg::real("y").otherwise("0"), arg::real("z").otherwise("0")},
          "for quat: the direction, in the ellipsoid's axes"},
         {"counter", {arg::real("D")}, "the opposite force acts on the fluid, this far ahead of the atom"}});
  }

  PropelSelf(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.virial = true},
                      {.hooks = {Hook::post_force},
                       .can_be_previewed = true,
                       .needs_inertia = arguments["mode"].is("velocity")}),
        modify_(context.modify),
        log_(context.log),
        follows_dipole_(arguments["mode"].is("dipole")),
        follows_axis_(arguments["mode"].is("quat")),
        magnitude_(arguments["magnitude"].real()),
        axis_(arguments["qvector"].vector()) {
    if (follows_dipole_) require_rotors(system(), Rotor::dipole, "fix propel/self dipole");
    if (follows_axis_) require_rotors(system(), Rotor::ellipsoid, "fix propel/self quat");
    if (arguments.given("qvector") && !follows_axis_)
      fail("fix propel/self: qvector goes with quat; remove it");
    if (squared(axis_) == 0) fail("fix propel/self: qvector has no length; give a direction");
    axis_ = axis_ / norm(axis_);
    if (follows_dipole_ || follows_axis_) modify({"virial", {"yes"}});
    if (!arguments.given("counter")) return;
    counter_distance_ = arguments["counter"].real();
    last_force_.emplace(system().particles, identity.field_name("last force"));
  }

  void begin_run() override {
    if (follows_axis_) require_sizes(system(), comm(), identity());
    Fix* const fluid = fix_with_flow(modify_);
    flow_ = dynamic_cast<Flow*>(fluid);
    if (last_force_ && !flow_)
      fail("fix {}: counter needs a fluid to push; add a fix lb/fluid, or remove the keyword", id());
    if (std::abs(counter_distance_) > system().box.longest_edge()) {
      fail("fix {}: the distance of counter exceeds the box; give one of a few cells, in box units", id());
    }
    if (last_force_ || !fluid || !fluid->traits().thermostats() || !system().clock.running) return;
    if (count_shared(system(), comm(), group(), fluid->group()) == 0) return;
    log_.warn(
        "{} pulls its atoms through the fluid of fix {} from outside, so they drag it along and the total "
        "momentum grows; for swimmers, add 'counter D', with D < 0 for a pusher and D > 0 for a puller",
        identity().label(), fluid->id());
  }

  void post_force() override {
    const Propulsion push = propulsion();
    const Rows<Vec3> f = system().particles.f.view();
    for_each_in(system().particles, group(), "propel/self", KOKKOS_LAMBDA(int i) { f[i] += push[i]; });
    if (!follows_dipole_ && !follows_axis_ && contributes_virial()) set_sums(own_virial());
    if (last_force_ && system().clock.running) push_back();
  }

  /// The fluid gets the opposite of what the step's two half kicks give the atoms.
  void push_back() {
    const Particles& atoms = system().particles;
    const Propulsion push = propulsion();
    const Members members = Selection(group()).members(system());
    const Rows<Vec3> last = (*last_force_)->view();
    const Rows<Vec3> places = places_.prepare(atoms.count());
    const Rows<Vec3> momenta = momenta_.prepare(atoms.count());
    const double half_step = 0.5 * system().clock.timestep() / system().units.energy_per_mv2;
    const double distance = counter_distance_;
    for_each(
        "propel/self: counter", atoms.count(), KOKKOS_LAMBDA(int i) {
          const Vec3 force = members(i) ? push[i] : Vec3{};
          const Vec3 sum = last[i] + force;
          places[i] = members.box.wrapped(members.x[i]) +
                      (squared(force) > 0 ? (distance / norm(force)) * force : Vec3{});
          momenta[i] = -half_step * sum;
          last[i] = force;
        });
    if (system().clock.step() != system().clock.run.first) flow_->push(places, momenta);
  }

  /// Dipoles and axes stay as they are for the rest of a step, so their virial can wait until it is asked
  /// for.
  [[nodiscard]] ForceSums totals() const override {
    return follows_dipole_ || follows_axis_ ? comm().merged(own_virial()) : ExternalForce::totals();
  }

  [[nodiscard]] ForceSums own_virial() const {
    const Propulsion push = propulsion();
    const Unwrapped x(system());
    return reduce_in<ForceSums>(
        system(), group(), "swim pressure",
        KOKKOS_LAMBDA(int i, ForceSums& sums) { sums.add_virial(x[i], push[i]); });
  }

 private:
  [[nodiscard]] Propulsion propulsion() const {
    return {Rotors(system()),
            system().particles.v.view(),
            magnitude_ * system().box.axes(),
            axis_,
            follows_dipole_,
            follows_axis_};
  }

  const Modify& modify_;
  Log& log_;
  bool follows_dipole_;
  bool follows_axis_;
  double magnitude_;
  Vec3 axis_;

  Flow* flow_ = nullptr;
  double counter_distance_ = 0;
  std::optional<ScopedField<Vec3>> last_force_;  // only with counter
  Buffer<Vec3> places_;
  Buffer<Vec3> momenta_;
};

const bool propel_self_registered = register_fix<PropelSelf>("propel/self");

}  // namespace
}  // namespace mote
