#pragma once

#include "core/quaternion.h"

namespace mote {

/// A tensor of inertia, in the box's axes.
struct Inertia {
  Vec3 diagonal;
  Vec3 across;  ///< yz, xz and xy: the one that lacks x, y or z

  /// Of a unit moment about this unit vector alone.
  static Inertia about(const Vec3& axis) {
    return {times(axis, axis), {axis.y * axis.z, axis.x * axis.z, axis.x * axis.y}};
  }

  [[nodiscard]] Vec3 applied_to(const Vec3& a) const {
    return times(diagonal, a) + Vec3{across.z * a.y + across.y * a.z, across.z * a.x + across.x * a.z,
                                     across.y * a.x + across.x * a.y};
  }
};

struct PrincipalAxes {
  Quaternion orientation;
  Vec3 moments;

  /// The moments rise, and one that is negligible beside the largest is 0. In 2d, z stays the third axis.
  PrincipalAxes(const Inertia& inertia, int dimension);
};

}  // namespace mote
