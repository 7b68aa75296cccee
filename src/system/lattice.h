#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/state.h"

namespace mote {

using Matrix3 = std::array<Vec3, 3>;  // by rows

struct UnitCell {
  Matrix3 edges{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  std::vector<Vec3> basis = {};

  /// The cell of a built-in style such as "fcc", which must suit the dimension.
  static UnitCell named(std::string_view style, int dimension);

  [[nodiscard]] double volume() const { return std::abs(dot(edges[0], cross(edges[1], edges[2]))); }
};

/// The points that create_atoms fills, and the length unit of many commands. The default has no points.
class Lattice {
 public:
  struct Placement {
    double scale = 1;
    Vec3 origin = {};                                        ///< in spacings
    Matrix3 orientation{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};  ///< the lattice directions along x, y and z
    std::optional<Vec3> spacing = {};                        ///< in units of the scale
  };

  Lattice() = default;
  Lattice(UnitCell cell, const Placement& placement);

  [[nodiscard]] const std::vector<Vec3>& basis() const { return cell_.basis; }
  [[nodiscard]] const Vec3& spacing() const { return spacing_; }

  /// From lattice coordinates to the box, rounding as LAMMPS does: `velocity ... loop geom` hashes these
  /// bits.
  [[nodiscard]] Vec3 position(const Vec3& coordinates) const;

  /// The lattice coordinates that cover a part of the box.
  [[nodiscard]] Extent coordinates_over(const Extent& space) const;

  void keep(State& state) {
    state("edges", cell_.edges);
    state("basis", cell_.basis);
    state("scale", scale_);
    state("rotation", rotation_);
    state("spacing", spacing_);
    state("offset", offset_);
  }

 private:
  UnitCell cell_;
  double scale_ = 1;
  Matrix3 rotation_ = Placement().orientation;
  Vec3 spacing_{1, 1, 1};
  Vec3 offset_;
};

}  // namespace mote
