#include "method/rotating_nve.h"

namespace mote {
namespace {

class NveSphere final : public RotatingNve {
 public:
  static Syntax syntax() {
    return Syntax("Moves and spins spheres by Newton's equations.", {},
                  {{"update",
                    {arg::choice("what", {"dipole", "dipole/dlm"})},
                    "turn the dipoles too: along the tangent, or by an exact rotation"},
                   {"disc", {}, "in 2d: with a disc's moment of inertia"}});
  }

  NveSphere(const Identity& identity, const Arguments& arguments, const Context& context)
      : RotatingNve(identity, context, Rotor::sphere),
        inertia_(arguments.given("disc") ? 0.5 : Rotors::ball_inertia),
        updates_dipoles_(arguments.given("update")),
        rotates_exactly_(arguments["update"].is("dipole/dlm")) {
    if (updates_dipoles_) require_rotors(system(), Rotor::dipole, "fix nve/sphere update");
    if (arguments.given("disc") && system().box.dimension != 2) {
      fail("fix nve/sphere: discs need 'dimension 2'; remove disc");
    }
  }

  void kick_and_turn(double time) override {
    const Rotors atoms(system());
    const double kick = half_kick_per_torque() / inertia_;
    const bool tilts = time > 0 && updates_dipoles_ && !rotates_exactly_;
    const bool rotates = time > 0 && rotates_exactly_;
    for_each_in(
        system().particles, group(), "nve/sphere", KOKKOS_LAMBDA(int i) {
          if (!atoms.has_size(i)) return;  // it has joined a dynamic group
          atoms.omega[i] += (kick / (atoms.mass[i] * atoms.radius[i] * atoms.radius[i])) * atoms.torque[i];
          if (tilts) atoms.tilt_dipole(i, time * atoms.omega[i]);
          if (rotates) atoms.turn(i, Quaternion::about(time * atoms.omega[i]));
        });
  }

 private:
  double inertia_;
  bool updates_dipoles_;
  bool rotates_exactly_;
};

const bool nve_sphere_registered = register_fix<NveSphere>("nve/sphere");

}  // namespace
}  // namespace mote
