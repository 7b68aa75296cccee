#pragma once

#include <unordered_map>
#include <vector>

#include "core/box.h"

namespace mote {

/// Points on the host, for those who place things one by one at a distance from all others.
class PointSet {
 public:
  PointSet(const Box& box, double distance);

  void add(const Vec3& point);

  /// Whether a point of the set, or an image of one, is closer than the distance.
  [[nodiscard]] bool is_near(const Vec3& point) const;

 private:
  [[nodiscard]] Int3 cell_of(const Vec3& point) const;
  [[nodiscard]] std::int64_t key_of(Int3 cell) const;

  Box box_;
  double distance_;
  Int3 cells_;
  std::unordered_map<std::int64_t, std::vector<Vec3>> by_cell_;
};

}  // namespace mote
