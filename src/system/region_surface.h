#pragma once

#include <array>

#include "system/region.h"

namespace mote {

/// The surface of a region, for walls.
struct RegionSurface {
  const RegionTerm* terms;
  int count;
  int dimension;

  /// Calls visit(x - p) for the nearest point p of each face within `range`. From inside a shape each of its
  /// faces counts, and from outside the nearest point of all. Points that a union or intersection hides are
  /// left out, and one that several shapes share counts once.
  template <class Visit>
  MOTE_INLINE void for_each_contact(const Vec3& x, double range, const Visit& visit) const {
    for (int k = 0; k < count; ++k) {
      contacts_of(k, x, [&](const Contact& contact) {
        if (squared(contact.offset) >= range * range) return;
        if (count == 1 || (is_exposed(k, x, contact) && !is_repeat(k, x, contact))) visit(contact.offset);
      });
    }
  }

 private:
  /// A shape's point that is nearest to an atom.
  struct Contact {
    Vec3 offset;  ///< from it to the atom
    bool is_from_inside;
    Vec3 inward = {};  ///< from inside: the normal of its face
    int across = -1;   ///< for the far end of a shape that the atom is not in: the axis that leads there
  };

  /// The normals of the faces that meet at a contact, on the atom's side: two at an edge, three at a corner.
  struct Normals {
    std::array<Vec3, 3> each = {};
    int count = 0;
  };

  template <class Visit>
  MOTE_INLINE void contacts_of(int k, const Vec3& x, const Visit& visit) const {
    const RegionTerm& shape = terms[k];
    if (shape.kind == RegionTerm::Kind::either || shape.kind == RegionTerm::Kind::both) return;
    if (shape.shape_holds(x)) return faces_from_inside(shape, x, visit);
    const Vec3 offset = offset_from_outside(shape, x);
    visit(Contact{offset, false});

    // Through a face at which two parts touch, an atom may also feel the far end of the other part.
    for (int axis = 0; axis < dimension && count > 1; ++axis) {
      const bool is_straight_ahead = offset[(axis + 1) % 3] == 0 && offset[(axis + 2) % 3] == 0;
      if (!has_flat_ends(shape, axis) || !is_straight_ahead) continue;
      Contact end = contact_with_end(shape, x, axis, offset[axis] < 0);
      end.across = axis;
      visit(end);
    }
  }

  MOTE_INLINE static Contact contact_with_end(const RegionTerm& shape, const Vec3& x, int axis,
                                              bool is_upper) {
    Contact contact{{}, true};
    contact.offset[axis] = x[axis] - (is_upper ? shape.bounds.hi : shape.bounds.lo)[axis];
    contact.inward[axis] = is_upper ? -1 : 1;
    return contact;
  }

  /// Whether the region holds all the way from a far end to the atom. It can only end where a shape does.
  [[nodiscard]] MOTE_INLINE bool is_in_sight(const Vec3& x, const Contact& contact, double step) const {
    const int axis = contact.across;
    for (int k = 0; k < count; ++k) {
      for (const double crossing : crossings_of(terms[k], x, axis)) {
        const double distance = (x[axis] - crossing) * contact.inward[axis];
        if (distance > step && distance < ::fabs(contact.offset[axis]) &&
            !region_holds(terms, count, x - (distance - step) * contact.inward)) {
          return false;
        }
      }
    }
    return true;
  }

  /// The coordinates at which the line through x along an axis may enter or leave a shape.
  MOTE_INLINE static std::array<double, 2> crossings_of(const RegionTerm& shape, const Vec3& x, int axis) {
    if (shape.kind == RegionTerm::Kind::plane) {
      const double slope = shape.normal[axis];
      return {x[axis], slope == 0 ? x[axis] : x[axis] - dot(x - shape.centre, shape.normal) / slope};
    }
    if (has_flat_ends(shape, axis)) return {shape.bounds.lo[axis], shape.bounds.hi[axis]};
    Vec3 aside = radial(shape, x);
    aside[axis] = 0;
    const double half_chord = sqrt(::fmax(shape.radius * shape.radius - squared(aside), 0.0));
    return {shape.centre[axis] - half_chord, shape.centre[axis] + half_chord};
  }

  /// Faces that are closer than this differ only by rounding, and count as one.
  MOTE_INLINE static double resolution(const RegionTerm& shape, const Vec3& x, const Contact& contact) {
    return 0x1p-40 * (largest_component(x) + largest_component(contact.offset) +
                      largest_component(shape.centre) + shape.radius);
  }

  /// Whether the whole region has the face, edge or corner that shape k has at this contact. It looks just
  /// beside the point, on both sides of each face: the region must hold all these places but the one behind
  /// all faces. So the edge of a shape does not count where another shape continues one of its faces.
  [[nodiscard]] MOTE_INLINE bool is_exposed(int k, const Vec3& x, const Contact& contact) const {
    const Normals normals = normals_at(terms[k], contact);
    const double step = resolution(terms[k], x, contact);
    for (unsigned sides = 0; sides < 1U << normals.count; ++sides) {
      Vec3 place = x - contact.offset;
      for (int face = 0; face < normals.count; ++face) {
        place += ((sides >> face & 1U) != 0 ? step : -step) * normals.each[face];
      }
      const bool is_in_front = sides != 0;
      if (region_holds(terms, count, place, k, is_in_front == contact.is_from_inside) != is_in_front) {
        return false;
      }
    }
    return normals.count > 0 && (contact.across < 0 || is_in_sight(x, contact, step));
  }

  /// Whether an earlier shape has given this contact. Where one face runs into another at a tangent, both
  /// are exposed over an angle of about the root of the resolution.
  [[nodiscard]] MOTE_INLINE bool is_repeat(int k, const Vec3& x, const Contact& contact) const {
    const double reach = 1e-4 * norm(contact.offset) + 4 * resolution(terms[k], x, contact);
    bool is_found = false;
    for (int earlier = 0; earlier < k && !is_found; ++earlier) {
      contacts_of(earlier, x, [&](const Contact& other) {
        is_found = is_found ||
                   (squared(other.offset - contact.offset) <= reach * reach && is_exposed(earlier, x, other));
      });
    }
    return is_found;
  }

  MOTE_INLINE static Normals normals_at(const RegionTerm& shape, const Contact& contact) {
    if (contact.is_from_inside) return {{contact.inward}, 1};
    Normals normals;
    const auto add = [&](const Vec3& part) {
      if (squared(part) > 1e-18 * squared(contact.offset)) normals.each[normals.count++] = part / norm(part);
    };
    Vec3 rest = contact.offset;
    for (int axis = 0; axis < 3; ++axis) {
      if (!has_flat_ends(shape, axis)) continue;
      Vec3 along;
      along[axis] = rest[axis];
      rest[axis] = 0;
      add(along);
    }
    add(rest);
    return normals;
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
      return visit(Contact{dot(x - shape.centre, shape.normal) * shape.normal, true, shape.normal});
    }
    if (const Vec3 offset = radial(shape, x); shape.kind != RegionTerm::Kind::block && squared(offset) > 0) {
      visit(Contact{(1 - shape.radius / norm(offset)) * offset, true, (-1 / norm(offset)) * offset});
    }
    for (int end = 0; end < 2 * dimension; ++end) {
      if (has_flat_ends(shape, end / 2)) visit(contact_with_end(shape, x, end / 2, end % 2 != 0));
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
