#pragma once

#include <vector>

#include "KOKKOS/cell_grid.h"
#include "comm/halo.h"
#include "force/force_field.h"
#include "force/search_size.h"
#include "system/selection.h"

namespace mote {

/// A PairSearch as kernels see it. Its rows are those of the copies, ghosts included.
struct NearbyPairs {
  Cells cells;
  int owned = 0;
  Rows<const Vec3> x;
  Rows<const GroupMask> groups;
  PairFilter filter;
  SpecialWeights weights;
  Box box;
  double range2 = 0;

  /// Calls visit(i, j, r2) for each j within range of the atom i in a slot, if that is no ghost. So each pair
  /// is met twice. Pairs that special_bonds or an exclusion remove are left out.
  template <class Visit>
  MOTE_INLINE void around(int slot, const Visit& visit) const {
    const int i = cells.atom[slot];
    if (i >= owned) return;
    cells.for_each_near(slot, [&](int j) {
      const double r2 = squared(x[i] - x[j]);
      if (r2 <= range2 && !is_removed(i, j)) visit(i, j, r2);
    });
  }

  [[nodiscard]] MOTE_INLINE bool is_removed(int i, int j) const {
    for (int k = 0; k < filter.specials_per_atom; ++k) {
      const Special special = filter.special(i, k);
      if (special.id() == filter.id[j] && weights.removes(special.level()) &&
          box.is_minimum_image(x[i] - x[j])) {
        return true;
      }
    }
    return filter.is_excluded(i, j);
  }
};

/// Finds the close pairs among some atoms, for analysis and set-up. It works on copies of them, so it may
/// have any range, and be made at any time, without disturbing a run.
class PairSearch {
 public:
  /// Without `forces`, no pair is left out.
  PairSearch(System& system, const Communicator& comm, const Selection& selection, double range,
             ForceField* forces)
      : PairSearch(system, comm, selection.rows(system), range, forces) {}

  PairSearch(System& system, const Communicator& comm, const std::vector<int>& chosen_rows, double range,
             ForceField* forces);

  [[nodiscard]] const NearbyPairs& pairs() const { return pairs_; }

  struct Pair {
    AtomId first;
    AtomId second;
    GroupMask first_groups;
    GroupMask second_groups;
    double r2;
  };

  /// This rank's share of all pairs, each in both orders. All ranks call this together.
  [[nodiscard]] std::vector<Pair> listed() const;

 private:
  const Communicator& comm_;
  double range_;
  std::optional<SearchSize> size_;
  Particles copies_;
  Halo halo_;
  CellGrid grid_;
  Buffer<Exclusion> exclusions_;
  NearbyPairs pairs_;
};

}  // namespace mote
