#include "method/rotating_nve.h"

namespace mote {
namespace {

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
  static Syntax syntax() {
    return Syntax("Moves and turns ellipsoids by Newton's and Euler's equations.", {},
                  {{"update", {arg::choice("what", {"dipole"})}, "turn the dipoles with them"}});
  }

  NveAsphere(const Identity& identity, const Arguments& arguments, const Context& context)
      : RotatingNve(identity, context, Rotor::ellipsoid),
        log_(context.log),
        updates_dipoles_(arguments.given("update")) {
    if (updates_dipoles_) require_rotors(system(), Rotor::dipole, "fix nve/asphere update");
  }

  void begin_run() override {
    RotatingNve::begin_run();
    if (!updates_dipoles_) warn_of_resting_dipoles(system(), comm(), identity(), "update dipole", log_);
  }

  void kick_and_turn(double time) override {
    const Rotors atoms(system());
    const double kick = half_kick_per_torque();
    const bool is_flat = system().box.dimension == 2;
    const bool turns_dipoles = updates_dipoles_;
    for_each_in(
        system().particles, group(), "nve/asphere", KOKKOS_LAMBDA(int i) {
          if (!atoms.has_size(i)) return;
          Vec3& momentum = atoms.angular_momentum[i];
          momentum += kick * atoms.torque[i];
          if (time == 0) return;
          const Quaternion before = atoms.orientation[i];
          if (is_flat || atoms.turns_freely(i)) {
            atoms.orientation[i] = tumbled(before, momentum, atoms.moments(i), time);
          } else {
            // With an axis frozen, Euler's equations leave the spin about the other two as it is.
            const Quaternion rotation = Quaternion::about(time * atoms.in_box_axes(i, atoms.spin(i)));
            atoms.orientation[i] = normalized(rotation * before);
            momentum = rotation.rotate(momentum);
          }
          if (turns_dipoles) atoms.dipole[i] = atoms.in_box_axes(i, before.rotate_back(atoms.dipole[i]));
        });
  }

 private:
  Log& log_;
  bool updates_dipoles_;
};

const bool nve_asphere_registered = register_fix<NveAsphere>("nve/asphere");

}  // namespace
}  // namespace mote
