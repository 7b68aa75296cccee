#include "KOKKOS/pair_lists.h"

#include "KOKKOS/totals.h"

namespace mote {

void PairLists::halve_weighted(int listed_rows) {
  const NeighborRows& rows = weighted.rows();
  weighted_once.clear();
  for (int i = 0; i < static_cast<int>(rows.count.size()); ++i) {
    for (int k = 0; k < rows.count[i]; ++k) {
      const Neighbor neighbor = rows.at(i, k);
      if (neighbor.index() > i && neighbor.index() < listed_rows) weighted_once.push_back({i, neighbor});
    }
  }
}

std::int64_t doubled_pairs_within(const PairLists& lists, const Rows<const Vec3>& x, double distance) {
  const double limit = distance * distance;
  if (lists.driver == Driver::full) {
    const NeighborRows rows = lists.full.rows();
    const auto count_row = KOKKOS_LAMBDA(int i, Count& total) {
      for (int k = 0; k < rows.count[i]; ++k) total.value += squared(x[i] - x[rows.at(i, k).index()]) < limit;
    };
    return reduce<Count>("count close pairs", static_cast<int>(rows.count.size()), count_row).value;
  }
  std::int64_t pairs = 0;
  lists.half.for_each_pair([&](int i, int j) { pairs += squared(x[i] - x[j]) < limit; });
  return 2 * pairs;
}

}  // namespace mote
