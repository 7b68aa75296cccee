#pragma once

#include <array>

#include "system/region.h"

namespace mote {

/// The surface of a region, for walls.
struct RegionSurface {
  const RegionTerm* terms;
  int count;
  int dimension;

  /// Calls visit(x - p, k) for the nearest point p of each face within `range`, where k is its term. From
  /// inside a shape each of its faces counts, and from outside the nearest point of all. Points that a union
  /// or intersection hides are left out, and one that several shapes share counts once.
  template <class Visit>
  MOTE_INLINE void for_each_contact(const Vec3& x, double range, const Visit& visit) const {
    for (int k = 0; k < count; ++k) {
      contacts_of(k, x, [&](const Contact& contact) {
        if (squared(contact.offset) >= range * range) return;
        if (count == 1 || (is_exposed(k, x, contact) && !is_repeat(k, x, contact))) {
          visit(terms[k].pose.direction_in_box(contact.offset), k);
        }
      });
    }
  }

  /// Where a point on the surface of term k was when that was `earlier`. A shape carries its points along
  /// with its pose and its centre, and as it grows they move along the normal.
  [[nodiscard]] MOTE_INLINE Vec3 earlier_place(const Vec3& point, int k, const RegionTerm& earlier) const {
    const Vec3 own = terms[k].pose.to_shape(point) - terms[k].centre + earlier.centre;
    if (!earlier.shape_holds(own)) return earlier.pose.to_box(own - offset_from_outside(earlier, own));
    Vec3 nearest;
    double least = HUGE_VAL;
    faces_from_inside(earlier, own, [&](const Contact& contact) {
      if (squared(contact.offset) < least) nearest = contact.offset;
      least = ::fmin(least, squared(contact.offset));
    });
    return earlier.pose.to_box(own - nearest);
  }

 private:
  /// A shape's point that is nearest to an atom. Its vectors are in the shape's own frame.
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
  MOTE_INLINE void contacts_of(int k, const Vec3& atom, const Visit& visit) const {
    const RegionTerm& shape = terms[k];
    if (!shape.is_shape()) return;
    const Vec3 x = shape.pose.to_shape(atom);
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
  [[nodiscard]] MOTE_INLINE bool is_in_sight(const Vec3& x, const Vec3& inward, double reach,
                                             double step) const {
    bool is_clear = true;
    for (int k = 0; k < count && is_clear; ++k) {
      if (!terms[k].is_shape()) continue;
      const RegionPose& pose = terms[k].pose;
      for_each_crossing(terms[k], pose.to_shape(x), pose.turn.rotate_back(-1 * inward), [&](double distance) {
        if (distance > step && distance < reach &&
            !region_holds(terms, count, x - (distance - step) * inward)) {
          is_clear = false;
        }
      });
    }
    return is_clear;
  }

  /// Calls visit(t) wherever the line x + t * way may enter or leave a shape. A t may be NaN.
  template <class Visit>
  MOTE_INLINE static void for_each_crossing(const RegionTerm& shape, const Vec3& x, const Vec3& way,
                                            const Visit& visit) {
    if (shape.kind == RegionTerm::Kind::plane) {
      return visit(dot(shape.centre - x, shape.normal) / dot(way, shape.normal));
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (!has_flat_ends(shape, axis)) continue;
      visit((shape.bounds.lo[axis] - x[axis]) / way[axis]);
      visit((shape.bounds.hi[axis] - x[axis]) / way[axis]);
    }
    if (shape.kind == RegionTerm::Kind::block) return;

    // On the curved face, |start + t * across| = radius + t * growth.
    const bool is_ellipsoid = shape.kind == RegionTerm::Kind::ellipsoid;
    const double slope = shape.kind == RegionTerm::Kind::cone ? shape.slope() : 0;
    const Vec3 start = is_ellipsoid ? over(x - shape.centre, shape.half_axes) : radial(shape, x);
    Vec3 across = is_ellipsoid ? over(way, shape.half_axes) : way;
    if (shape.has_axis()) across[shape.axis] = 0;
    const double radius = is_ellipsoid ? 1 : shape.radius + slope * (x - shape.bounds.lo)[shape.axis];
    const double growth = slope * way[shape.axis];
    const double a = squared(across) - growth * growth;
    const double b = dot(start, across) - radius * growth;
    const double c = squared(start) - radius * radius;
    const double q = -b - ::copysign(sqrt(::fmax(b * b - a * c, 0.0)), b);
    visit(q / a);
    visit(c / q);
  }

  /// Faces that are closer than this differ only by rounding, and count as one.
  MOTE_INLINE static double resolution(const RegionTerm& shape, const Vec3& x, const Contact& contact) {
    return 0x1p-40 *
           (largest_component(x) + largest_component(contact.offset) + largest_component(shape.centre) +
            shape.radius + largest_component(shape.pose.pivot) + largest_component(shape.pose.shift));
  }

  /// Whether the whole region has the face, edge or corner that shape k has at this contact. It looks just
  /// beside the point, on both sides of each face: the region must hold all these places but the one behind
  /// all faces. So the edge of a shape does not count where another shape continues one of its faces.
  [[nodiscard]] MOTE_INLINE bool is_exposed(int k, const Vec3& x, const Contact& contact) const {
    const Normals normals = normals_at(terms[k], contact);
    const double step = resolution(terms[k], x, contact);
    const RegionPose& pose = terms[k].pose;
    const Vec3 point =
        x - pose.direction_in_box(contact.offset + overhang(terms[k], pose.to_shape(x), contact));
    for (unsigned sides = 0; sides < 1U << normals.count; ++sides) {
      Vec3 place = point;
      for (int face = 0; face < normals.count; ++face) {
        place += ((sides >> face & 1U) != 0 ? step : -step) * pose.direction_in_box(normals.each[face]);
      }
      const bool is_in_front = sides != 0;
      if (region_holds(terms, count, place, k, is_in_front == contact.is_from_inside) != is_in_front) {
        return false;
      }
    }
    if (terms[k].kind == RegionTerm::Kind::cone && !contact.is_from_inside &&
        is_continued(k, x, contact, step)) {
      return false;
    }
    return normals.count > 0 && (contact.across < 0 || is_in_sight(x, pose.direction_in_box(contact.inward),
                                                                   norm(contact.offset), step));
  }

  /// From inside, the narrow end of a cone pushes like a whole plane. This leads from the end itself to such
  /// a contact.
  MOTE_INLINE static Vec3 overhang(const RegionTerm& shape, const Vec3& x, const Contact& contact) {
    if (shape.kind != RegionTerm::Kind::cone || ::fabs(contact.inward[shape.axis]) != 1) return {};
    const double within = (1 - 1e-6) * (contact.inward[shape.axis] > 0 ? shape.radius : shape.upper_radius);
    const Vec3 aside = radial(shape, x);
    return norm(aside) > within ? (1 - within / norm(aside)) * aside : Vec3{};
  }

  /// Whether another shape touches the rim of a cone at this contact, and leads on from there towards the
  /// atom.
  [[nodiscard]] MOTE_INLINE bool is_continued(int k, const Vec3& x, const Contact& contact,
                                              double step) const {
    const Vec3 point = x - terms[k].pose.direction_in_box(contact.offset);
    for (int other = 0; other < count; ++other) {
      const RegionTerm& shape = terms[other];
      if (other == k || !shape.is_shape() || shape.shape_holds(shape.pose.to_shape(x))) continue;
      const auto distance_of = [&](const Vec3& place) {
        const Vec3 own = shape.pose.to_shape(place);
        return shape.shape_holds(own) ? 0 : norm(offset_from_outside(shape, own));
      };
      if (distance_of(point) <= step && distance_of(x) < norm(contact.offset) - step) return true;
    }
    return false;
  }

  /// Whether an earlier shape has given this contact. Where one face runs into another at a tangent, both
  /// are exposed over an angle of about the root of the resolution.
  [[nodiscard]] MOTE_INLINE bool is_repeat(int k, const Vec3& x, const Contact& contact) const {
    const double reach = 1e-4 * norm(contact.offset) + 4 * resolution(terms[k], x, contact);
    const Vec3 offset = terms[k].pose.direction_in_box(contact.offset);
    bool is_found = false;
    for (int earlier = 0; earlier < k && !is_found; ++earlier) {
      contacts_of(earlier, x, [&](const Contact& other) {
        is_found = is_found ||
                   (squared(terms[earlier].pose.direction_in_box(other.offset) - offset) <= reach * reach &&
                    is_exposed(earlier, x, other));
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
      if (!has_flat_ends(shape, axis) || shape.kind == RegionTerm::Kind::cone) continue;
      Vec3 along;
      along[axis] = rest[axis];
      rest[axis] = 0;
      add(along);
    }
    add(rest);
    return normals;
  }

  /// From the axis of a cylinder or a cone, or the centre of a sphere.
  MOTE_INLINE static Vec3 radial(const RegionTerm& shape, const Vec3& x) {
    Vec3 offset = x - shape.centre;
    if (shape.has_axis()) offset[shape.axis] = 0;
    return offset;
  }

  MOTE_INLINE static bool has_flat_ends(const RegionTerm& shape, int axis) {
    return shape.kind == RegionTerm::Kind::block || (shape.has_axis() && axis == shape.axis);
  }

  /// With the slanted face of a cone.
  MOTE_INLINE static Contact contact_with_slant(const RegionTerm& cone, const Vec3& x) {
    const double distance = norm(radial(cone, x));
    Vec3 along;
    along[cone.axis] = 1;
    const Vec3 outward = distance > 0 ? radial(cone, x) / distance : Vec3{along.z, along.x, along.y};
    const double slope = cone.slope();
    const double low = cone.bounds.lo[cone.axis];
    const double gap = distance - (cone.radius + slope * (x[cone.axis] - low));
    const double rise = ::fmin(::fmax(gap * slope / (1 + slope * slope), low - x[cone.axis]),
                               cone.bounds.hi[cone.axis] - x[cone.axis]);
    return {(gap - slope * rise) * outward - rise * along, true,
            (slope * along - outward) / sqrt(1 + slope * slope)};
  }

  /// The nearest point is a^2 x / (s + a^2 - least^2) along each half axis a, for the s > 0 that puts it on
  /// the surface. Newton's method rises to that from below.
  [[nodiscard]] MOTE_INLINE Contact contact_with_ellipsoid(const RegionTerm& shape, const Vec3& x) const {
    const Vec3& half = shape.half_axes;
    const double least = ::fmin(::fmin(half.x, half.y), half.z);
    const Vec3 own = x - shape.centre;
    Vec3 weight;
    Vec3 excess{1, 1, 1};
    double s = 0;
    for (int axis = 0; axis < dimension; ++axis) {
      // Exactly on a plane of symmetry, two points would be equally near.
      weight[axis] = half[axis] * ::copysign(::fmax(::fabs(own[axis]), 0x1p-60 * least), own[axis]);
      excess[axis] = half[axis] * half[axis] - least * least;
      s = ::fmax(s, ::fabs(weight[axis]) - excess[axis]);
    }
    Vec3 on_sphere;
    for (int round = 0; round < 100; ++round) {
      const Vec3 divisors = excess + Vec3{s, s, s};
      on_sphere = over(weight, divisors);
      const double next =
          s + (norm(on_sphere) - 1) * squared(on_sphere) / dot(on_sphere, over(on_sphere, divisors));
      if (!(next > s)) break;
      s = next;
    }
    const Vec3 gradient = over(on_sphere, half);
    return {(s - least * least) * gradient, true, (-1 / norm(gradient)) * gradient};
  }

  template <class Visit>
  MOTE_INLINE void faces_from_inside(const RegionTerm& shape, const Vec3& x, const Visit& visit) const {
    if (shape.kind == RegionTerm::Kind::plane) {
      return visit(Contact{dot(x - shape.centre, shape.normal) * shape.normal, true, shape.normal});
    }
    if (shape.kind == RegionTerm::Kind::ellipsoid) return visit(contact_with_ellipsoid(shape, x));
    if (const Vec3 offset = radial(shape, x); shape.kind != RegionTerm::Kind::block && squared(offset) > 0) {
      visit(shape.kind == RegionTerm::Kind::cone
                ? contact_with_slant(shape, x)
                : Contact{(1 - shape.radius / norm(offset)) * offset, true, (-1 / norm(offset)) * offset});
    }
    for (int end = 0; end < 2 * dimension; ++end) {
      if (has_flat_ends(shape, end / 2)) visit(contact_with_end(shape, x, end / 2, end % 2 != 0));
    }
  }

  [[nodiscard]] MOTE_INLINE Vec3 offset_from_outside(const RegionTerm& shape, const Vec3& x) const {
    if (shape.kind == RegionTerm::Kind::plane) return dot(x - shape.centre, shape.normal) * shape.normal;
    if (shape.kind == RegionTerm::Kind::ellipsoid) return contact_with_ellipsoid(shape, x).offset;
    Vec3 offset = radial(shape, x);
    if (shape.kind == RegionTerm::Kind::cone) {
      const bool is_above = x[shape.axis] > shape.bounds.hi[shape.axis];
      const bool faces_end =
          !shape.spans(x, shape.axis) && norm(offset) <= (is_above ? shape.upper_radius : shape.radius);
      return (faces_end ? contact_with_end(shape, x, shape.axis, is_above) : contact_with_slant(shape, x))
          .offset;
    }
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
