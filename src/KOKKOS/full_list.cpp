#include "KOKKOS/full_list.h"

#include "KOKKOS/totals.h"

namespace mote {
namespace {

// These return the longest row.

int list_ordinary(const NeighborRows& rows, const Cells& cells, const PairFilter& filter, int owned) {
  const auto list_slot = KOKKOS_LAMBDA(int slot, Largest<int>& longest) {
    const int i = cells.atom[slot];
    if (i >= owned) return;
    int size = 0;
    cells.for_each_near(slot, [&](int j) {
      if (filter.is_ordinary(i, j)) rows.append(i, size, Neighbor::of(j, 0));
    });
    rows.count[i] = size;
    longest.merge({size});
  };
  return reduce<Largest<int>>("full list", cells.slots, list_slot).value;
}

int list_specials(const NeighborRows& rows, const IdLookup& lookup, const PairFilter& filter, int owned,
                  double range2, unsigned levels) {
  const auto list_atom = KOKKOS_LAMBDA(int i, Largest<int>& longest) {
    int size = 0;
    for (int k = 0; k < filter.specials_per_atom; ++k) {
      const Special special = filter.special(i, k);
      if ((levels >> special.level() & 1U) == 0) continue;
      lookup.for_each_copy(special.id(), [&](int j) {
        if (squared(lookup.x[j] - lookup.x[i]) < range2 && !filter.is_excluded(i, j)) {
          rows.append(i, size, Neighbor::of(j, special.level()));
        }
      });
    }
    rows.count[i] = size;
    longest.merge({size});
  };
  return reduce<Largest<int>>("special list", owned, list_atom).value;
}

}  // namespace

template <class Fill>
void FullList::fill_rows(int owned, const Fill& fill) {
  while (true) {
    rows_ = {count_.prepare(owned), entries_.prepare(static_cast<std::size_t>(owned) * width_), width_};
    const int longest = fill();
    if (longest <= width_) return;
    width_ = longest + longest / 8;
  }
}

void FullList::build(const Cells& cells, const PairFilter& filter, int owned) {
  fill_rows(owned, [&] { return list_ordinary(rows_, cells, filter, owned); });
}

void FullList::build_specials(const IdLookup& lookup, const PairFilter& filter, int owned, double range,
                              unsigned levels) {
  fill_rows(owned,
            [&] { return list_specials(rows_, lookup, filter, owned, range * range * (1 + 1e-12), levels); });
}

std::int64_t FullList::entries() const {
  const Rows<int> count = rows_.count;
  return reduce<Count>(
             "count neighbours", static_cast<int>(count.size()),
             KOKKOS_LAMBDA(int i, Count& total) { total.value += count[i]; })
      .value;
}

}  // namespace mote
