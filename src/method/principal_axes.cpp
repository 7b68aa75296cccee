#include "method/principal_axes.h"

namespace mote {
namespace {

/// As in LAMMPS, so that the same bodies count as linear.
constexpr double negligible_moment = 1e-7;

Quaternion turn_about_own(int axis, double cosine, double sine) {
  Vec3 vector;
  const double half_cosine = sqrt((1 + cosine) / 2);
  vector[axis] = sine / (2 * half_cosine);
  return {half_cosine, vector.x, vector.y, vector.z};
}

}  // namespace

// Jacobi's method. It turns a quaternion, so the axes stay right-handed, and those of a 2d body in the plane.
PrincipalAxes::PrincipalAxes(const Inertia& inertia, int dimension) {
  const auto own_axis = [&](int axis) {
    Vec3 unit;
    unit[axis % 3] = 1;
    return orientation.rotate(unit);
  };
  const auto element = [&](int row, int column) {
    return dot(own_axis(row), inertia.applied_to(own_axis(column)));
  };
  const auto turn = [&](int axis, double cosine, double sine) {
    orientation = normalized(orientation * turn_about_own(axis, cosine, sine));
  };

  const double rounding = 0x1p-52 * largest_component(inertia.diagonal);
  for (int sweep = 0; sweep < 8; ++sweep) {
    for (int axis = dimension == 3 ? 0 : 2; axis < 3; ++axis) {
      const double coupling = element(axis + 1, axis + 2);
      if (!(std::abs(coupling) > rounding)) continue;
      const double ratio = (element(axis + 1, axis + 1) - element(axis + 2, axis + 2)) / (2 * coupling);
      const double tangent = std::copysign(1.0, ratio) / (std::abs(ratio) + sqrt(1 + ratio * ratio));
      const double cosine = 1 / sqrt(1 + tangent * tangent);
      turn(axis, cosine, tangent * cosine);
    }
  }

  // A quarter turn about one axis swaps the other two.
  for (const int first : {0, 1, 0}) {
    const bool may_swap = dimension == 3 || first == 0;
    if (may_swap && element(first, first) > element(first + 1, first + 1)) turn((first + 2) % 3, 0, 1);
  }
  moments = {element(0, 0), element(1, 1), element(2, 2)};
  const double least = negligible_moment * largest_component(moments);
  for (int axis = 0; axis < 3; ++axis) moments[axis] = std::abs(moments[axis]) < least ? 0 : moments[axis];
}

}  // namespace mote
