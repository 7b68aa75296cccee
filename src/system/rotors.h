#pragma once

#include "system/system.h"

namespace mote {

/// The rotation of spheres, ellipsoids and dipoles, for kernels. What the atom style lacks has no rows.
/// An atom's own axes are the principal ones of an ellipsoid, and else those of the box.
struct Rotors {
  explicit Rotors(const System& system)
      : torque(rows_of(system.torque())),
        omega(rows_of(system.omega())),
        angular_momentum(rows_of(system.angular_momentum())),
        dipole(rows_of(system.dipole())),
        orientation(rows_of(system.orientation())),
        radius(rows_of(system.radius())),
        half_axes(rows_of(system.half_axes())),
        mass(system.particles.mass.view()),
        free(system.free_axes()) {}

  /// A ball's moment of inertia, over mass * radius^2.
  static constexpr double ball_inertia = 0.4;

  Rows<Vec3> torque;
  Rows<Vec3> omega;             // of spheres
  Rows<Vec3> angular_momentum;  // of ellipsoids
  Rows<Vec3> dipole;
  Rows<Quaternion> orientation;
  Rows<const double> radius;
  Rows<const Vec3> half_axes;
  Rows<const double> mass;
  FreeAxes free;

  [[nodiscard]] MOTE_INLINE bool are_ellipsoids() const { return orientation.size() > 0; }

  [[nodiscard]] MOTE_INLINE bool has_size(int i) const {
    return are_ellipsoids() ? half_axes[i].x > 0 : radius.size() > 0 && radius[i] > 0;
  }

  [[nodiscard]] MOTE_INLINE Vec3 in_own_axes(int i, const Vec3& a) const {
    return are_ellipsoids() ? orientation[i].rotate_back(a) : a;
  }
  [[nodiscard]] MOTE_INLINE Vec3 in_box_axes(int i, const Vec3& a) const {
    return are_ellipsoids() ? orientation[i].rotate(a) : a;
  }

  /// Of inertia, about its own axes.
  [[nodiscard]] MOTE_INLINE Vec3 moments(int i) const {
    if (!are_ellipsoids()) return (ball_inertia * mass[i] * radius[i] * radius[i]) * Vec3{1, 1, 1};
    const Vec3 squares = times(half_axes[i], half_axes[i]);
    return (0.2 * mass[i]) * Vec3{squares.y + squares.z, squares.x + squares.z, squares.x + squares.y};
  }

  /// The angular velocity of an atom that has a size, in its own axes.
  [[nodiscard]] MOTE_INLINE Vec3 spin(int i) const {
    return are_ellipsoids() ? over(in_own_axes(i, angular_momentum[i]), moments(i)) : omega[i];
  }

  [[nodiscard]] MOTE_INLINE bool turns_freely(int i) const { return squared(free.about(i)) == 3; }

  /// What is left of a torque or an angular momentum without its parts about frozen axes.
  [[nodiscard]] MOTE_INLINE Vec3 free_part(int i, const Vec3& a) const {
    return turns_freely(i) ? a : in_box_axes(i, times(free.about(i), in_own_axes(i, a)));
  }

  /// Turns all that is fixed in the atom: its axes and its dipole.
  MOTE_INLINE void turn(int i, const Quaternion& rotation) const {
    if (are_ellipsoids()) orientation[i] = normalized(rotation * orientation[i]);
    if (dipole.size() > 0) dipole[i] = rotation.rotate(dipole[i]);
  }

  /// Moves the dipole's tip along the tangent, and back onto its sphere.
  MOTE_INLINE void tilt_dipole(int i, const Vec3& turn) const {
    const Vec3 moved = dipole[i] + cross(turn, dipole[i]);
    if (squared(moved) > 0) dipole[i] = sqrt(squared(dipole[i]) / squared(moved)) * moved;
  }
};

enum class Rotor { any, sphere, ellipsoid, dipole };

/// Fails unless the atom style has such atoms. `user` begins the message, as in "fix nve/sphere".
void require_rotors(const System& system, Rotor kind, std::string_view user);

}  // namespace mote
