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

const bool nve_asphere_registered = register_fix<NveAsphere>("nve/asphere");

}  // namespace
}  // namespace mote
