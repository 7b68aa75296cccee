#pragma once

#include "KOKKOS/simd.h"
#include "comm/decomposition.h"

namespace mote {

/// A lattice cut into a block for each rank, and this rank's block, which may be empty. In memory it has a
/// layer of ghost nodes around it, and its rows are padded to whole packs.
class NodeBlock {
 public:
  NodeBlock() = default;
  NodeBlock(const Int3& total, const Box& box, const Decomposition& bricks) : total_(total), bricks_(bricks) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto start = [&](std::int64_t brick) {
        return static_cast<int>(brick * total[axis] / bricks.grid()[axis]);
      };
      periodic_[axis] = box.periodic(axis);
      first_[axis] = start(bricks.own_place()[axis]);
      size_[axis] = start(bricks.own_place()[axis] + 1) - first_[axis];
    }
    if (size_.x == 0 || size_.y == 0 || size_.z == 0) size_ = {};
    row_ = (size_.x + 2 * margin - 1) / margin * margin;
    plane_ = row_ * (size_.y + 2);
  }

  [[nodiscard]] MOTE_INLINE const Int3& total() const { return total_; }
  [[nodiscard]] MOTE_INLINE const Int3& size() const { return size_; }
  [[nodiscard]] MOTE_INLINE int count() const { return size_.x * size_.y * size_.z; }
  [[nodiscard]] std::int64_t total_count() const { return std::int64_t{total_.x} * total_.y * total_.z; }

  /// With the ghosts and the padding.
  [[nodiscard]] int stored() const { return plane_ * (size_.z + 2) + 2 * margin; }

  // A node is named by its three coordinates in the whole lattice.

  /// The k-th of this block, with x fastest.
  [[nodiscard]] MOTE_INLINE Int3 node(int k) const {
    return first_ + Int3{k % size_.x, k / size_.x % size_.y, k / (size_.x * size_.y)};
  }

  /// Its place in memory, for one of this block or its ghosts.
  [[nodiscard]] MOTE_INLINE int index(const Int3& node) const {
    return margin + offset(node - first_ + Int3{0, 1, 1});
  }
  [[nodiscard]] MOTE_INLINE Int3 own_node_at(int index) const {
    const int rest = index - margin;
    return first_ + Int3{rest % row_, rest % plane_ / row_ - 1, rest / plane_ - 1};
  }
  [[nodiscard]] MOTE_INLINE int offset(const Int3& step) const {
    return step.x + step.y * row_ + step.z * plane_;
  }

  /// Its number in the whole lattice, and back.
  [[nodiscard]] MOTE_INLINE std::int64_t number(const Int3& node) const {
    return (std::int64_t{node.z} * total_.y + node.y) * total_.x + node.x;
  }
  [[nodiscard]] Int3 numbered(std::int64_t number) const {
    return {static_cast<int>(number % total_.x), static_cast<int>(number / total_.x % total_.y),
            static_cast<int>(number / total_.x / total_.y)};
  }

  [[nodiscard]] MOTE_INLINE bool holds(int axis, int coordinate) const {
    return coordinate >= first_[axis] && coordinate < first_[axis] + size_[axis];
  }
  [[nodiscard]] MOTE_INLINE bool holds(const Int3& node) const {
    return holds(0, node.x) && holds(1, node.y) && holds(2, node.z);
  }

  /// Across periodic faces; -1 beyond another.
  [[nodiscard]] MOTE_INLINE int wrapped(int axis, int coordinate) const {
    const int count = total_[axis];
    if (coordinate >= 0 && coordinate < count) return coordinate;
    return periodic_[axis] != 0 ? (coordinate % count + count) % count : -1;
  }
  [[nodiscard]] MOTE_INLINE Int3 wrapped(const Int3& node) const {
    return {wrapped(0, node.x), wrapped(1, node.y), wrapped(2, node.z)};
  }
  [[nodiscard]] MOTE_INLINE static bool exists(const Int3& wrapped) {
    return wrapped.x >= 0 && wrapped.y >= 0 && wrapped.z >= 0;
  }

  [[nodiscard]] bool has_faces_of(const Box& box) const {
    return periodic_ == Int3{box.periodic(0), box.periodic(1), box.periodic(2)};
  }

  [[nodiscard]] int owner(const Int3& node) const {
    Int3 place;
    for (int axis = 0; axis < 3; ++axis) {
      place[axis] =
          static_cast<int>(((node[axis] + std::int64_t{1}) * bricks_.grid()[axis] - 1) / total_[axis]);
    }
    return bricks_.rank_at(place);
  }

  [[nodiscard]] MOTE_INLINE bool is_at_surface(const Int3& node) const {
    return !holds(node - Int3{1, 1, 1}) || !holds(node + Int3{1, 1, 1});
  }

 private:
  /// Before each row. It keeps the rows aligned, and has room for the ghosts at both ends.
  static constexpr int margin = 4;
  static_assert(margin % simd::lanes == 0);

  Int3 total_;
  Int3 periodic_;
  Int3 first_;
  Int3 size_;
  Decomposition bricks_;
  int row_ = 0;
  int plane_ = 0;
};

}  // namespace mote
