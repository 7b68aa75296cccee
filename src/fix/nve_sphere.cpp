// Fixes nve/sphere and nve/asphere: velocity Verlet for translation and rotation.
#include "method/verlet_moves.h"
#include "modify/fix.h"
#include "method/rotating_atoms.h"

namespace mote {
namespace {

class RotatingNve : public Fix {
 public:
  RotatingNve(const Identity& identity, const Context& context, Rotor kind)
      : Fix(identity,
            {{Hook::initial_integrate, Hook::final_integrate}, Role::integrator, {.rotation = true}}),
        system_(context.system),
        comm_(context.comm) {
    require_rotors(system_, kind, "fix " + identity.style);
  }

  void begin_run() final { require_sizes(system_, comm_, identity()); }

  void initial_integrate() final {
    half_kick_and_drift(system_, group());
    kick_and_turn(system_.clock.timestep());
  }

  void final_integrate() final {
    half_kick(system_, group());
    kick_and_turn(0);
  }

  /// Applies the torques for half a step, then turns the atoms for this time.
  virtual void kick_and_turn(double time) = 0;

 protected:
  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] double half_kick_per_torque() const {
    return 0.5 * system_.clock.timestep() * system_.units.velocity_per_ft_m();
  }

 private:
  System& system_;
  const Communicator& comm_;
};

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

/// A body's orientation after it has tumbled freely for a short time: Richardson's extrapolation from one
/// Euler step and from two of half the length.
MOTE_INLINE Quaternion tumbled(const Quaternion& start, const Vec3& momentum, const Vec3& moments,
                               double time) {
  const auto euler_step = [&](const Quaternion& from, double length) {
    const Vec3 spin = over(from.rotate_back(momentum), moments);
    return normalized(from + (0.5 * length) * (from * Quaternion{0, spin.x, spin.y, spin.z}));
  };
  return normalized(2 * euler_step(euler_step(start, time / 2), time / 2) + -1 * euler_step(start, time));
}

class NveAsphere final : public RotatingNve {
 public:
  static Syntax syntax() { return Syntax("Moves and turns ellipsoids by Newton's and Euler's equations."); }

  NveAsphere(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : RotatingNve(identity, context, Rotor::ellipsoid) {}

  void kick_and_turn(double time) override {
    const Rotors atoms(system());
    const double kick = half_kick_per_torque();
    const bool is_flat = system().box.dimension == 2;
    for_each_in(
        system().particles, group(), "nve/asphere", KOKKOS_LAMBDA(int i) {
          if (!atoms.has_size(i)) return;
          Vec3& momentum = atoms.angular_momentum[i];
          momentum += kick * atoms.torque[i];
          if (time == 0) return;
          if (is_flat || atoms.turns_freely(i)) {
            atoms.orientation[i] = tumbled(atoms.orientation[i], momentum, atoms.moments(i), time);
            return;
          }
          // With an axis frozen, Euler's equations leave the spin about the other two as it is.
          const Quaternion rotation = Quaternion::about(time * atoms.in_box_axes(i, atoms.spin(i)));
          atoms.orientation[i] = normalized(rotation * atoms.orientation[i]);
          momentum = rotation.rotate(momentum);
        });
  }
};

const bool nve_rotating_registered =
    register_fix<NveSphere>("nve/sphere") && register_fix<NveAsphere>("nve/asphere");

}  // namespace
}  // namespace mote
