#include "system/lattice.h"

#include <numbers>

#include "core/error.h"

namespace mote {
namespace {

Vec3 multiply(const Matrix3& matrix, const Vec3& a) {
  return {dot(matrix[0], a), dot(matrix[1], a), dot(matrix[2], a)};
}

Vec3 combine_rows(const Matrix3& matrix, const Vec3& a) {
  return a.x * matrix[0] + a.y * matrix[1] + a.z * matrix[2];
}

template <class Map>
Extent mapped_corners(const Extent& box, const Map& map) {
  Extent mapped;
  for (const double z : {box.lo.z, box.hi.z}) {
    for (const double y : {box.lo.y, box.hi.y}) {
      for (const double x : {box.lo.x, box.hi.x}) mapped.add(map(Vec3{x, y, z}));
    }
  }
  return mapped;
}

}  // namespace

UnitCell UnitCell::named(std::string_view style, int dimension) {
  const bool planar = style == "sq" || style == "sq2" || style == "hex";
  if (planar != (dimension == 2)) {
    fail("lattice {} does not fit a {}d simulation; use {}", style, dimension,
         dimension == 2 ? "sq, sq2 or hex" : "sc, bcc, fcc, hcp or diamond, or put 'dimension 2' first");
  }
  UnitCell cell{.basis = {{0, 0, 0}}};
  const auto add = [&](std::initializer_list<Vec3> points) { cell.basis.insert(cell.basis.end(), points); };
  if (style == "bcc") add({{0.5, 0.5, 0.5}});
  if (style == "fcc") add({{0.5, 0.5, 0}, {0.5, 0, 0.5}, {0, 0.5, 0.5}});
  if (style == "sq2" || style == "hex") add({{0.5, 0.5, 0}});
  if (style == "hcp") add({{0.5, 0.5, 0}, {0.5, 5.0 / 6, 0.5}, {0, 1.0 / 3, 0.5}});
  if (style == "diamond") {
    add({{0, 0.5, 0.5}, {0.5, 0, 0.5}, {0.5, 0.5, 0}});
    add({{0.25, 0.25, 0.25}, {0.25, 0.75, 0.75}, {0.75, 0.25, 0.75}, {0.75, 0.75, 0.25}});
  }
  if (style == "hex" || style == "hcp") cell.edges[1].y = std::numbers::sqrt3;
  if (style == "hcp") cell.edges[2].z = sqrt(8.0 / 3);
  return cell;
}

Lattice::Lattice(UnitCell cell, const Placement& placement)
    : cell_(std::move(cell)), scale_(placement.scale) {
  const Matrix3& axes = placement.orientation;
  if (dot(axes[0], axes[1]) != 0 || dot(axes[0], axes[2]) != 0 || dot(axes[1], axes[2]) != 0 ||
      dot(cross(axes[0], axes[1]), axes[2]) <= 0) {
    fail("the three orient vectors must be orthogonal and right-handed; give all three");
  }
  for (int axis = 0; axis < 3; ++axis) rotation_[axis] = axes[axis] / norm(axes[axis]);

  const Extent one_cell =
      mapped_corners({{0, 0, 0}, {1, 1, 1}}, [&](const Vec3& corner) { return position(corner); });
  spacing_ = placement.spacing ? scale_ * *placement.spacing : one_cell.hi - one_cell.lo;
  offset_ = times(spacing_, placement.origin);
}

Vec3 Lattice::position(const Vec3& coordinates) const {
  return multiply(rotation_, scale_ * combine_rows(cell_.edges, coordinates)) + offset_;
}

Extent Lattice::coordinates_over(const Extent& space) const {
  const Matrix3& a = cell_.edges;
  const Matrix3 reciprocal{cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])};
  const double determinant = dot(a[0], reciprocal[0]);
  return mapped_corners(space, [&](const Vec3& corner) {
    return multiply(reciprocal, combine_rows(rotation_, corner - offset_)) / (scale_ * determinant);
  });
}

}  // namespace mote
