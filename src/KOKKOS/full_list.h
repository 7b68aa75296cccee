#pragma once

#include "KOKKOS/cell_grid.h"
#include "KOKKOS/id_map.h"
#include "KOKKOS/pair_filter.h"

namespace mote {

/// A neighbour's index, and its Special::level(), or 0 for an ordinary one.
struct Neighbor {
  std::uint32_t bits = 0;

  MOTE_INLINE static Neighbor of(int index, int level) {
    return {static_cast<std::uint32_t>(index) * 4 + static_cast<std::uint32_t>(level)};
  }
  [[nodiscard]] MOTE_INLINE int index() const { return static_cast<int>(bits / 4); }
  [[nodiscard]] MOTE_INLINE int level() const { return static_cast<int>(bits % 4); }
};

struct NeighborRows {
  Rows<int> count;
  Rows<Neighbor> entries;
  int width = 0;

  /// On a device, the threads of neighbouring atoms read neighbouring entries.
  [[nodiscard]] MOTE_INLINE Neighbor& at(int i, int k) const {
    return entries[on_host ? static_cast<std::size_t>(i) * width + k : k * count.size() + i];
  }

  /// Counts on beyond the width, so that the builder learns how wide the rows must be.
  MOTE_INLINE void append(int i, int& size, Neighbor neighbor) const {
    if (size < width) at(i, size) = neighbor;
    ++size;
  }
};

/// All neighbours of each owned atom, so that one thread an atom needs no atomics.
class FullList {
 public:
  void build(const Cells& cells, const PairFilter& filter, int owned);

  /// Lists only the bonded neighbours that build() leaves out, at the levels set in the bit mask `levels`.
  void build_specials(const IdLookup& lookup, const PairFilter& filter, int owned, double range,
                      unsigned levels);

  void clear() { rows_ = {}; }
  [[nodiscard]] bool empty() const { return rows_.count.size() == 0; }
  [[nodiscard]] const NeighborRows& rows() const { return rows_; }
  [[nodiscard]] std::int64_t entries() const;

 private:
  template <class Fill>
  void fill_rows(int owned, const Fill& fill);

  NeighborRows rows_;
  int width_ = 0;
  Buffer<int> count_;
  Buffer<Neighbor> entries_;
};

}  // namespace mote
