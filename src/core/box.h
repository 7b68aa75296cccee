#pragma once

#include <array>
#include <span>
#include <string>

#include "core/vec3.h"

namespace mote {

class State;

/// What lies beyond a face of the box. The values are the letters of the boundary command.
enum class Face : char { periodic = 'p', fixed = 'f', shrink = 's', shrink_to_minimum = 'm' };

using Boundary = std::array<std::array<Face, 2>, 3>;  // [axis][low, high]

/// The simulation box, and the only place that knows how periodic images lie. Kernels take it by value.
class Box {
 public:
  int dimension = 3;
  Boundary faces{
      {{Face::periodic, Face::periodic}, {Face::periodic, Face::periodic}, {Face::periodic, Face::periodic}}};

  /// From the three words of the boundary command. define() has to follow.
  void set_faces(std::span<const std::string> words);

  /// Sets the bounds as a deck or data file gives them. Shrink-wrapped faces move out by their margin.
  void define(const Extent& bounds);

  /// Grows the box to that many copies of itself along each axis.
  void repeat(const Int3& counts);

  /// Moves shrink-wrapped faces to just beyond the atoms.
  void shrink_around(const Extent& atoms);

  /// Puts the periodic bounds on a power-of-two grid, on which adding a box length is exact for all images
  /// within `reach` of the box. Positions follow with on_grid(), and stay there with grid_step().
  void snap_to_grid(double reach);

  /// Whether that grid would be fine enough for distances of this size. If not, it is better left.
  [[nodiscard]] bool grid_resolves(double length) const { return periodic_extent() < 0x1p21 * length; }
  void leave_grid();

  /// Stretches the periodic edges away from a point. The bounds stay on a grid, which only ever gets coarser.
  void dilate(const Vec3& factors, const Vec3& fixed_point);

  void keep(State& state);

  [[nodiscard]] MOTE_INLINE const Vec3& lo() const { return bounds_.lo; }
  [[nodiscard]] MOTE_INLINE const Vec3& hi() const { return bounds_.hi; }
  [[nodiscard]] MOTE_INLINE Vec3 lengths() const { return bounds_.hi - bounds_.lo; }
  [[nodiscard]] MOTE_INLINE bool periodic(int axis) const { return faces[axis][0] == Face::periodic; }
  [[nodiscard]] bool has_grid() const { return grid_spacing_ > 0; }
  [[nodiscard]] bool has_face(Face face) const;
  [[nodiscard]] bool shrinks() const { return has_face(Face::shrink) || has_face(Face::shrink_to_minimum); }

  /// 1 along each axis that the simulation has.
  [[nodiscard]] MOTE_INLINE Vec3 axes() const { return {1, 1, dimension == 3 ? 1.0 : 0.0}; }

  /// The area in two dimensions.
  [[nodiscard]] double volume() const;
  [[nodiscard]] double longest_edge() const;
  [[nodiscard]] double shortest_period() const;

  /// "(xlo ylo zlo) to (xhi yhi zhi)"
  [[nodiscard]] std::string describe() const;

  /// "pp pp fs"
  [[nodiscard]] std::string face_letters() const;

  /// From an atom to its image.
  [[nodiscard]] MOTE_INLINE Vec3 shift(const Int3& image) const { return times(to_vec(image), lengths()); }

  /// Moves a position into the box along the periodic axes, and counts the crossings in `image`.
  MOTE_INLINE void wrap(Vec3& x, Int3& image) const {
    for (int axis = 0; axis < 3; ++axis) {
      const double low = bounds_.lo[axis];
      const double high = bounds_.hi[axis];
      if ((x[axis] >= low && x[axis] < high) || !periodic(axis)) continue;
      const double length = high - low;
      double crossings = ::floor((x[axis] - low) / length);
      if (x[axis] - crossings * length < low) crossings -= 1;
      x[axis] -= crossings * length;
      if (x[axis] >= high) {  // by rounding, which only happens off the grid
        x[axis] = low;
        crossings += 1;
      }
      image[axis] = static_cast<int>(image[axis] + static_cast<std::int64_t>(crossings));
    }
  }

  [[nodiscard]] MOTE_INLINE Vec3 wrapped(Vec3 x) const {
    Int3 image;
    wrap(x, image);
    return x;
  }

  /// Wraps first, so that the rounding does not depend on when the atom itself was last wrapped.
  [[nodiscard]] MOTE_INLINE Vec3 unwrapped(Vec3 x, Int3 image) const {
    wrap(x, image);
    return x + shift(image);
  }

  /// The whole box lengths in a separation: subtracting their shift leaves the minimum image.
  [[nodiscard]] MOTE_INLINE Int3 periods_in(const Vec3& separation) const {
    Int3 periods;
    for (int axis = 0; axis < dimension; ++axis) {
      if (periodic(axis)) periods[axis] = static_cast<int>(::lround(separation[axis] / lengths()[axis]));
    }
    return periods;
  }

  /// The position that takes an atom from x to a place: on the grid, and the image that is nearest to x.
  [[nodiscard]] MOTE_INLINE Vec3 image_near(const Vec3& place, Vec3 x) const {
    Int3 crossings;
    wrap(x, crossings);
    const Vec3 inside = wrapped(on_grid(place));
    return inside + shift(crossings - periods_in(inside - x));
  }

  [[nodiscard]] MOTE_INLINE bool is_minimum_image(const Vec3& separation) const {
    const Vec3 length = lengths();
    for (int axis = 0; axis < dimension; ++axis) {
      if (periodic(axis) && 2 * ::fabs(separation[axis]) > length[axis]) return false;
    }
    return true;
  }

  /// Whether a position lies beyond a fixed face.
  [[nodiscard]] MOTE_INLINE bool has_lost(const Vec3& x) const {
    for (int axis = 0; axis < dimension; ++axis) {
      if (faces[axis][0] == Face::fixed && x[axis] < bounds_.lo[axis]) return true;
      if (faces[axis][1] == Face::fixed && x[axis] > bounds_.hi[axis]) return true;
    }
    return false;
  }

  /// Fails if an atom that is being placed would be lost, or be too far away to be wrapped.
  void require_near(const Vec3& x, AtomId id) const;

  /// Rounds a displacement to the grid, so that adding it to a position is exact.
  [[nodiscard]] MOTE_INLINE Vec3 grid_step(const Vec3& step) const {
    return (step + grid_offset_) - grid_offset_;
  }

  /// For SIMD code that does the same.
  [[nodiscard]] MOTE_INLINE const Vec3& grid_offset() const { return grid_offset_; }

  [[nodiscard]] MOTE_INLINE Vec3 on_grid(Vec3 x) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (grid_offset_[axis] != 0) x[axis] = ::rint(x[axis] / grid_spacing_) * grid_spacing_;
    }
    return x;
  }

 private:
  [[nodiscard]] double periodic_extent() const;
  void coarsen_grid(double reach);
  Extent bounds_;
  Extent least_bounds_;  // what 'm' faces never shrink below
  Vec3 shrink_margin_;
  Vec3 grid_offset_;  // as in Quantum; zero on axes that never wrap, which need no grid
  double grid_spacing_ = 0;
};

}  // namespace mote
