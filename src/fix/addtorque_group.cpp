#include "method/applied_torque.h"
#include "method/external_force.h"
#include "method/rotating_atoms.h"

namespace mote {
namespace {

class GroupTorque final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Adds the forces that turn a group about its centre of mass, as this torque would a rigid body.",
        {number_or_variable("Tx"), number_or_variable("Ty"), number_or_variable("Tz")});
  }

  GroupTorque(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.energy = true, .force = true},
                      {.hooks = {Hook::post_force}, .acts_in_minimization = true, .needs_inertia = true}),
        body_(context.system, context.comm, identity.group.bit),
        torque_(arguments, "T", context.quantities) {
    require_torque_about_z(system(), identity, torque_);
  }

  void begin_run() override {
    torque_.check(Quantities::Shape::scalar);
    is_one_atom_ = body_.count() == 1;
    if (is_one_atom_) require_rotors(system(), Rotor::any, "fix addtorque on a single atom");
  }

  // A point of a rigid body has a centripetal acceleration too, which can have a torque of its own.
  void post_force() override {
    if (is_one_atom_) return turn_the_atom();
    const Vec3 centre = body_.centre();
    const Vec3 omega = body_.angular_velocity();
    const double to_force = system().units.energy_per_mv2;
    const Unwrapped x(system());
    const Rows<const double> mass = system().particles.mass.view();
    const auto turning_terms = KOKKOS_LAMBDA(int i, ExactSums<3>& sums) {
      sums.add(0, mass[i] * cross(x[i] - centre, cross(omega, cross(omega, x[i] - centre))));
    };
    const Vec3 turning = sum_over<3>(system(), comm(), group(), turning_terms).vector(0);
    const Vec3 alpha = body_.angular_velocity_for(torque_.value() / to_force - turning);
    const Rows<Vec3> f = system().particles.f.view();
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          const Vec3 arm = x[i] - centre;
          const Vec3 added = (to_force * mass[i]) * (cross(alpha, arm) + cross(omega, cross(omega, arm)));
          sums.add_energy(-dot(added, x[i]));
          sums.add_force(cross(arm, f[i]));
          f[i] += added;
        });
  }

  void turn_the_atom() {
    const Vec3 added = torque_.value();
    const Rows<Vec3> torque = system().torque()->view();
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          sums.add_force(torque[i]);
          torque[i] += added;
        });
  }

 private:
  bool is_one_atom_ = false;
  GroupBody body_;
  DeckVector torque_;
};

// addtorque is an alias.
const bool addtorque_group_registered =
    register_fix<GroupTorque>("addtorque/group") && register_fix<GroupTorque>("addtorque");

}  // namespace
}  // namespace mote
