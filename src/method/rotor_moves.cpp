#include "method/rotor_moves.h"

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

}  // namespace

std::vector<Keyword> RotorMoves::keywords(Rotor kind) {
  if (kind == Rotor::ellipsoid) {
    return {{"update", {arg::choice("what", {"dipole"})}, "turn the dipoles with them"}};
  }
  return {{"update",
           {arg::choice("what", {"dipole", "dipole/dlm"})},
           "turn the dipoles too: along the tangent, or by an exact rotation"},
          {"disc", {}, "in 2d: with a disc's moment of inertia"}};
}

RotorMoves::RotorMoves(const Identity& fix, const Arguments& arguments, const Context& context, Rotor kind)
    : system_(context.system),
      comm_(context.comm),
      log_(context.log),
      fix_(fix),
      kind_(kind),
      inertia_(arguments.given("disc") ? 0.5 : Rotors::ball_inertia),
      updates_dipoles_(arguments.given("update")),
      rotates_exactly_(arguments["update"].is("dipole/dlm")) {
  require_rotors(system_, kind, "fix " + fix.style);
  if (updates_dipoles_) require_rotors(system_, Rotor::dipole, fmt::format("fix {} update", fix.style));
  if (arguments.given("disc") && system_.box.dimension != 2) {
    fail("fix {}: discs need 'dimension 2'; remove disc", fix.style);
  }
}

void RotorMoves::begin_run() const {
  require_sizes(system_, comm_, fix_);
  if (kind_ == Rotor::ellipsoid && !updates_dipoles_) {
    warn_of_resting_dipoles(system_, comm_, fix_, "update dipole", log_);
  }
}

void RotorMoves::scale_spins(double factor) const {
  const Rows<Vec3> spin = (kind_ == Rotor::sphere ? system_.omega() : system_.angular_momentum())->view();
  for_each_in(
      system_.particles, fix_.group.bit, "scale spins", KOKKOS_LAMBDA(int i) { spin[i] = factor * spin[i]; });
}

void RotorMoves::move_spheres(double time) const {
  const Rotors atoms(system_);
  const double kick = half_kick_per_torque() / inertia_;
  const bool tilts = time > 0 && updates_dipoles_ && !rotates_exactly_;
  const bool rotates = time > 0 && rotates_exactly_;
  for_each_in(
      system_.particles, fix_.group.bit, "move spheres", KOKKOS_LAMBDA(int i) {
        if (!atoms.has_size(i)) return;  // it has joined a dynamic group
        atoms.omega[i] += (kick / (atoms.mass[i] * atoms.radius[i] * atoms.radius[i])) * atoms.torque[i];
        if (tilts) atoms.tilt_dipole(i, time * atoms.omega[i]);
        if (rotates) atoms.turn(i, Quaternion::about(time * atoms.omega[i]));
      });
}

void RotorMoves::move_ellipsoids(double time) const {
  const Rotors atoms(system_);
  const double kick = half_kick_per_torque();
  const bool is_flat = system_.box.dimension == 2;
  const bool turns_dipoles = updates_dipoles_;
  for_each_in(
      system_.particles, fix_.group.bit, "move ellipsoids", KOKKOS_LAMBDA(int i) {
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

}  // namespace mote
