// The two loops that sum a weight function over each atom's neighbours. They give the same bits.
#pragma once

#include "KOKKOS/pair_driver.h"

namespace mote {

/// Kernel::weight(r2, parameters) is what the second atom of a pair adds to the density of the first.
template <class Kernel>
struct DensitySums {
  Rows<double> densities;
  ForcePass pass;
  PairTable<Kernel> table;
  SpecialWeights weights;
  Box box;
  Quantum quantum;

  [[nodiscard]] MOTE_INLINE double share(int i, int j, double r2) const {
    const auto& entry = table.of(pass.type[i], pass.type[j]).entry;
    return r2 < entry.cutoff2 ? quantum.round(Kernel::weight(r2, entry.parameters)) : 0;
  }
};

/// Bonded neighbours count in full, unless they are excluded.
template <class Kernel>
void add_full_list_densities(const DensitySums<Kernel>& sums, const NeighborRows& list) {
  for_each(
      "densities", sums.pass.owned, KOKKOS_LAMBDA(int i) {
        for (int k = 0; k < list.count[i]; ++k) {
          const Neighbor neighbor = list.at(i, k);
          const Vec3 d = sums.pass.x[i] - sums.pass.x[neighbor.index()];
          if (sums.weights.removes(neighbor.level()) && sums.box.is_minimum_image(d)) continue;
          sums.densities[i] += sums.share(i, neighbor.index(), dot(to_triple(d), to_triple(d)));
        }
      });
}

#if defined(MOTE_ON_HOST)

template <class Kernel>
void add_page_densities(const DensitySums<Kernel>& sums, std::span<const Chunk> page, double* densities) {
  const double reach2 = sums.table.reach * sums.table.reach;
  for (const Chunk& chunk : page) {
    simd::PerLane<simd::Row> unused;
    const simd::PerLane<double> r2 = measure_chunk(chunk, sums.pass.x.data(), unused).each();
    for (int lane = 0; lane < simd::lanes; ++lane) {
      if (!(r2[lane] < reach2)) continue;
      const int i = chunk.atom.row();
      const int j = chunk.neighbors[lane].row();
      densities[i] += sums.share(i, j, r2[lane]);
      densities[j] += sums.share(j, i, r2[lane]);
    }
  }
}

/// Threads after the first each add to their own copy.
template <class Kernel>
void add_half_list_densities(const DensitySums<Kernel>& sums, const HalfList& list, Buffer<double>& buffer) {
  const std::size_t rows = sums.densities.size();
  const Rows<double> copies = buffer.zeroed((list.parts() - 1) * rows);
  run_parts("densities", list.parts(), [&](int part) {
    double* const own = part == 0 ? sums.densities.data() : copies.data() + (part - 1) * rows;
    for (const std::span<const Chunk> page : list.pages(part)) add_page_densities(sums, page, own);
  });
  for_each("merge densities", copies.size() > 0 ? static_cast<int>(rows) : 0, [&](int i) {
    for (std::size_t row = i; row < copies.size(); row += rows) sums.densities[i] += copies[row];
  });
}

#endif

template <class Kernel>
void add_listed_densities(const DensitySums<Kernel>& sums, const PairLists& lists,
                          [[maybe_unused]] Buffer<double>& thread_copies) {
#if defined(MOTE_ON_HOST)
  if (lists.driver == Driver::half) add_half_list_densities(sums, lists.half, thread_copies);
#endif
  for (const FullList* list : {&lists.full, &lists.weighted}) {
    if (!list->empty()) add_full_list_densities(sums, list->rows());
  }
}

}  // namespace mote
