#pragma once

#include <array>
#include <optional>

#include "core/vec3.h"
#include "io/data_line.h"
#include "system/atom_style.h"

namespace mote {

/// The first lines of a data file.
struct DataHeader {
  std::int64_t atoms = 0;
  ByKind<std::int64_t> links;
  std::int64_t ellipsoids = 0;
  ByKind<int> types;
  Extent bounds{{-0.5, -0.5, -0.5}, {0.5, 0.5, 0.5}};

  /// The directions of the box's edges in the file, if they are not x, y and z.
  std::optional<std::array<Vec3, 3>> axes;

  /// A vector of the file, turned with the box onto x, y and z.
  [[nodiscard]] Vec3 turned(const Vec3& vector) const {
    return axes ? Vec3{dot((*axes)[0], vector), dot((*axes)[1], vector), dot((*axes)[2], vector)} : vector;
  }
  [[nodiscard]] Vec3 turned_point(const Vec3& point) const {
    return axes ? bounds.lo + turned(point - bounds.lo) : point;
  }
};

/// Reads on from the line after the file's title. It leaves `line` at the first section's title, or without
/// words.
DataHeader read_data_header(DataLine& line, const AtomStyle& style, int dimension,
                            std::vector<std::string>& warnings);

}  // namespace mote
