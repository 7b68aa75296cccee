#include "core/box.h"

#include <algorithm>

#include "core/error.h"
#include "core/quantum.h"
#include "core/state.h"
#include "core/text.h"

namespace mote {

void Box::set_faces(std::span<const std::string> words) {
  for (int axis = 0; axis < 3; ++axis) {
    const std::string& letters = words[axis];
    const bool is_known = (letters.size() == 1 || letters.size() == 2) &&
                          letters.find_first_not_of("pfsm") == std::string::npos;
    if (!is_known || (letters.front() == 'p') != (letters.back() == 'p')) {
      fail("boundary: {} must be p, or one or two of the letters f, s and m, not '{}'", axis_name(axis),
           letters);
    }
    faces[axis] = {static_cast<Face>(letters.front()), static_cast<Face>(letters.back())};
  }
}

void Box::require_near(const Vec3& x, AtomId id) const {
  if (has_lost(x)) fail("atom {} lies beyond a fixed face; enlarge the box, or use boundary s or m", id);
  if (!(norm(x - lo()) < 1e9 * std::min(shortest_period(), 1e90))) {
    fail("atom {} lies absurdly far from the box; check its coordinates", id);
  }
}

void Box::define(const Extent& bounds) {
  constexpr double largest_bound = 1e100;  // cubes of lengths must stay finite
  for (int axis = 0; axis < 3; ++axis) {
    const double low = bounds.lo[axis];
    const double high = bounds.hi[axis];
    if (!(high - low > 1 / largest_bound) || std::max(-low, high) > largest_bound) {
      fail("the box cannot reach from {0} = {1:g} to {2:g}; give finite bounds with {0}lo < {0}hi",
           axis_name(axis), low, high);
    }
  }
  if (dimension == 2 && !periodic(2)) fail("a 2d box must be periodic in z; use 'boundary ... p'");

  bounds_ = least_bounds_ = bounds;
  grid_offset_ = {};
  grid_spacing_ = 0;
  shrink_margin_ = 1e-4 * lengths();
  for (int axis = 0; axis < 3; ++axis) {
    if (faces[axis][0] == Face::shrink) bounds_.lo[axis] -= shrink_margin_[axis];
    if (faces[axis][1] == Face::shrink) bounds_.hi[axis] += shrink_margin_[axis];
  }
}

void Box::repeat(const Int3& counts) { define({lo(), lo() + shift(counts)}); }

void Box::shrink_around(const Extent& atoms) {
  if (atoms.empty()) return;
  for (int axis = 0; axis < 3; ++axis) {
    const double low = atoms.lo[axis] - shrink_margin_[axis];
    const double high = atoms.hi[axis] + shrink_margin_[axis];
    if (faces[axis][0] == Face::shrink) bounds_.lo[axis] = low;
    if (faces[axis][1] == Face::shrink) bounds_.hi[axis] = high;
    if (faces[axis][0] == Face::shrink_to_minimum) bounds_.lo[axis] = std::min(low, least_bounds_.lo[axis]);
    if (faces[axis][1] == Face::shrink_to_minimum) bounds_.hi[axis] = std::max(high, least_bounds_.hi[axis]);
  }
}

void Box::snap_to_grid(double reach) {
  grid_spacing_ = 0;
  coarsen_grid(reach);
}

void Box::dilate(const Vec3& factors, const Vec3& fixed_point) {
  for (int axis = 0; axis < 3; ++axis) {
    if (factors[axis] == 1) continue;
    bounds_.lo[axis] = fixed_point[axis] + factors[axis] * (bounds_.lo[axis] - fixed_point[axis]);
    bounds_.hi[axis] = fixed_point[axis] + factors[axis] * (bounds_.hi[axis] - fixed_point[axis]);
  }
  if (has_grid()) coarsen_grid(0);
}

void Box::leave_grid() {
  grid_spacing_ = 0;
  grid_offset_ = {};
}

double Box::periodic_extent() const {
  double extent = 0;
  for (int axis = 0; axis < dimension; ++axis) {
    if (periodic(axis)) extent = std::max({extent, -lo()[axis], hi()[axis], lengths()[axis]});
  }
  return extent;
}

void Box::coarsen_grid(double reach) {
  const double extent = std::max(reach, periodic_extent());
  if (extent == 0) return;
  // Exact up to eight times the extent. The odd factor keeps round box sizes away from the values at which
  // snapping itself could change the spacing.
  grid_spacing_ = std::max(grid_spacing_, 0x1p-53 * 16 * power_of_two_below(0.997 * extent));
  for (int axis = 0; axis < 3; ++axis) {
    grid_offset_[axis] = axis < dimension && periodic(axis) ? Quantum(grid_spacing_).offset() : 0;
  }
  const Extent snapped{on_grid(lo()), on_grid(hi())};
  for (int axis = 0; axis < dimension; ++axis) {
    if (snapped.hi[axis] - snapped.lo[axis] < 0.999999 * lengths()[axis]) {
      fail(
          "the box is {:g} long in {}, too little to resolve beside lengths of {:g}; check its bounds and "
          "the "
          "cutoffs",
          lengths()[axis], axis_name(axis), extent);
    }
  }
  bounds_ = snapped;
}

void Box::keep(State& state) {
  std::vector<std::string> letters = split(face_letters());
  state("dimension", dimension);
  state("faces", letters);
  state("bounds", bounds_);
  state("least bounds", least_bounds_);
  state("shrink margin", shrink_margin_);
  state("grid offset", grid_offset_);
  state("grid spacing", grid_spacing_);
  state.require((dimension == 2 || dimension == 3) && letters.size() == 3, "dimension");
  set_faces(letters);
  Box(*this).define(bounds_);
}

bool Box::has_face(Face face) const {
  return std::ranges::any_of(faces, [&](const auto& pair) { return pair[0] == face || pair[1] == face; });
}

double Box::volume() const {
  const Vec3 length = lengths();
  return length.x * length.y * (dimension == 3 ? length.z : 1);
}

double Box::longest_edge() const {
  const Vec3 length = lengths();
  return std::max({length.x, length.y, dimension == 3 ? length.z : 0});
}

double Box::shortest_period() const {
  double shortest = HUGE_VAL;
  for (int axis = 0; axis < dimension; ++axis) {
    if (periodic(axis)) shortest = std::min(shortest, lengths()[axis]);
  }
  return shortest;
}

std::string Box::describe() const {
  return fmt::format("({:.8g} {:.8g} {:.8g}) to ({:.8g} {:.8g} {:.8g})", lo().x, lo().y, lo().z, hi().x,
                     hi().y, hi().z);
}

std::string Box::face_letters() const {
  std::string letters;
  for (const auto& [low, high] : faces) letters += {' ', static_cast<char>(low), static_cast<char>(high)};
  return letters.substr(1);
}

}  // namespace mote
