#pragma once

#include "system/region.h"

namespace mote {

/// The surface of a region, for walls.
struct RegionSurface {
  const RegionTerm* terms;
  int count;
  int dimension;

  /// Calls visit(x - p) for the nearest point p of each face within `range`. From inside a shape each of its
  /// faces counts, and from outside the nearest point of all. Points that a union or intersection hides are
  /// left out.
  template <class Visit>
  MOTE_INLINE void for_each_contact(const Vec3& x, double range, const Visit& visit) const {
    for (int k = 0; k < count; ++k) {
      const RegionTerm& shape = terms[k];
      if (shape.kind == RegionTerm::Kind::either || shape.kind == RegionTerm::Kind::both) continue;
      const auto consider = [&](const Vec3& offset) {
        if (squared(offset) < range * range && is_exposed(k, x - offset, shape.shape_holds(x))) visit(offset);
      };
      if (shape.shape_holds(x)) {
        faces_from_inside(shape, x, consider);
      } else {
        consider(offset_from_outside(shape, x));
      }
    }
  }

 private:
  /// Whether the region ends at this point of shape k: it holds the atom's side of it, and not the other.
  [[nodiscard]] MOTE_INLINE bool is_exposed(int k, const Vec3& point, bool atom_is_in_shape) const {
    return count == 1 || (region_holds(terms, count, point, k, atom_is_in_shape) &&
                          !region_holds(terms, count, point, k, !atom_is_in_shape));
  }

  /// From the axis of a cylinder, or the centre of a sphere.
  MOTE_INLINE static Vec3 radial(const RegionTerm& shape, const Vec3& x) {
    Vec3 offset = x - shape.centre;
    if (shape.kind == RegionTerm::Kind::cylinder) offset[shape.axis] = 0;
    return offset;
  }

  MOTE_INLINE static bool has_flat_ends(const RegionTerm& shape, int axis) {
    return shape.kind == RegionTerm::Kind::block ||
           (shape.kind == RegionTerm::Kind::cylinder && axis == shape.axis);
  }

  template <class Visit>
  MOTE_INLINE void faces_from_inside(const RegionTerm& shape, const Vec3& x, const Visit& visit) const {
    if (shape.kind == RegionTerm::Kind::plane) {
      return visit(dot(x - shape.centre, shape.normal) * shape.normal);
    }
    if (const Vec3 offset = radial(shape, x); shape.kind != RegionTerm::Kind::block && squared(offset) > 0) {
      visit((1 - shape.radius / norm(offset)) * offset);
    }
    for (int end = 0; end < 2 * dimension; ++end) {
      const int axis = end / 2;
      Vec3 offset;
      offset[axis] = x[axis] - (end % 2 == 0 ? shape.bounds.lo : shape.bounds.hi)[axis];
      if (has_flat_ends(shape, axis)) visit(offset);
    }
  }

  MOTE_INLINE static Vec3 offset_from_outside(const RegionTerm& shape, const Vec3& x) {
    if (shape.kind == RegionTerm::Kind::plane) return dot(x - shape.centre, shape.normal) * shape.normal;
    Vec3 offset = radial(shape, x);
    offset = shape.kind != RegionTerm::Kind::block && norm(offset) > shape.radius
                 ? (1 - shape.radius / norm(offset)) * offset
                 : Vec3{};
    for (int axis = 0; axis < 3; ++axis) {
      if (has_flat_ends(shape, axis)) {
        offset[axis] = x[axis] - ::fmin(::fmax(x[axis], shape.bounds.lo[axis]), shape.bounds.hi[axis]);
      }
    }
    return offset;
  }
};

}  // namespace mote
