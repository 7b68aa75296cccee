#include "system/point_set.h"

#include <algorithm>

namespace mote {

PointSet::PointSet(const Box& box, double distance) : box_(box), distance_(distance) {
  for (int axis = 0; axis < 3; ++axis) {
    cells_[axis] = static_cast<int>(std::clamp(box.lengths()[axis] / distance, 1.0, 1e6));
  }
}

Int3 PointSet::cell_of(const Vec3& point) const {
  const Vec3 place = over(box_.wrapped(point) - box_.lo(), box_.lengths());
  Int3 cell;
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] = static_cast<int>(std::clamp(place[axis] * cells_[axis], 0.0, cells_[axis] - 1.0));
  }
  return cell;
}

std::int64_t PointSet::key_of(Int3 cell) const {
  std::int64_t key = 0;
  for (int axis = 0; axis < 3; ++axis) key = key * cells_[axis] + (cell[axis] + cells_[axis]) % cells_[axis];
  return key;
}

void PointSet::add(const Vec3& point) { by_cell_[key_of(cell_of(point))].push_back(point); }

bool PointSet::is_near(const Vec3& point) const {
  const auto is_close = [&](const Vec3& other) {
    const Vec3 separation = point - other;
    return squared(separation - box_.shift(box_.periods_in(separation))) < distance_ * distance_;
  };
  const Int3 own = cell_of(point);
  for (int k = 0; k < 27; ++k) {
    const auto found = by_cell_.find(key_of(own + Int3{k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1}));
    if (found != by_cell_.end() && std::ranges::any_of(found->second, is_close)) return true;
  }
  return false;
}

}  // namespace mote
