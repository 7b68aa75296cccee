#pragma once

#include <memory>
#include <span>
#include <vector>

#include "KOKKOS/cell_grid.h"
#include "KOKKOS/pair_filter.h"
#include "KOKKOS/simd.h"

namespace mote {

/// A row as the offset of its Vec3 in doubles, which an address takes without a shift.
struct ScaledRow {
  std::uint32_t offset;

  MOTE_INLINE static ScaledRow of(int row) { return {static_cast<std::uint32_t>(row) * scale}; }
  [[nodiscard]] MOTE_INLINE int row() const { return static_cast<int>(offset / scale); }

  template <class T>
  [[nodiscard]] MOTE_INLINE T& in(T* rows) const {
    static_assert(sizeof(T) % scale == 0);
    using Byte = std::conditional_t<std::is_const_v<T>, const char, char>;
    return *reinterpret_cast<T*>(reinterpret_cast<Byte*>(rows) + offset * (sizeof(T) / scale));
  }

 private:
  static constexpr std::uint32_t scale = sizeof(Vec3) / sizeof(double);
};

/// An atom and one pack of its neighbours. Unused lanes point to spare rows far from all atoms.
struct Chunk {
  ScaledRow atom;
  std::array<ScaledRow, simd::lanes> neighbors;

  [[nodiscard]] MOTE_INLINE std::array<int, simd::lanes> neighbor_rows() const {
    std::array<int, simd::lanes> rows;
    for (int lane = 0; lane < simd::lanes; ++lane) rows[lane] = neighbors[lane].row();
    return rows;
  }
};

/// The host's neighbour list: each pair once, as a flat run of chunks. The force loop over it has no inner
/// loop whose length the processor would have to guess, which matters most for the short lists of melts.
class HalfList {
 public:
  /// How many spare rows the positions, forces, types and charges need after the ghosts.
  static constexpr int spare_rows = simd::lanes + 1;

  /// Each page has a multiple of this many chunks, which fills packs of floats.
  static constexpr int chunk_multiple = 2;

  static constexpr int page_size = 4096;

  /// Lists the pairs among the atoms in `cells` that have at least one of the first `owned`.
  void build(const Cells& cells, const PairFilter& filter, int owned, int first_spare_row);

  /// Each part is meant for one thread.
  [[nodiscard]] int parts() const { return static_cast<int>(parts_.size()); }
  [[nodiscard]] const std::vector<std::span<const Chunk>>& pages(int part) const {
    return parts_[part].filled;
  }
  [[nodiscard]] std::int64_t pairs() const;

  /// One pair at a time, on one thread; the padding is visited too.
  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (const Part& part : parts_) {
      for (const std::span<const Chunk> page : part.filled) {
        for (const Chunk& chunk : page) {
          for (const ScaledRow j : chunk.neighbors) visit(chunk.atom.row(), j.row());
        }
      }
    }
  }

 private:
  class Writer;

  // Pages, because growing one array would briefly need twice the memory.
  using Page = std::array<Chunk, page_size>;
  struct Part {
    std::vector<std::unique_ptr<Page>> pages;
    std::vector<std::span<const Chunk>> filled;
    std::int64_t pairs = 0;
  };

  std::vector<Part> parts_;
  Buffer<int> short_ids_;
};

}  // namespace mote
