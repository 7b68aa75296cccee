#pragma once

#include "KOKKOS/force_pass.h"
#include "KOKKOS/full_list.h"
#include "KOKKOS/half_list.h"
#include "core/box.h"

namespace mote {

/// All pairs within the cutoff plus the skin.
struct PairLists {
  Driver driver = on_host ? Driver::half : Driver::full;
  HalfList half;
  FullList full;

  /// The few bonded pairs with a weight, which both drivers leave to a scalar loop.
  FullList weighted;

  /// For the half driver: each of those once.
  struct WeightedPair {
    int atom;
    Neighbor neighbor;
  };
  std::vector<WeightedPair> weighted_once;

  /// The rows before `listed_rows` are those of the owned atoms and the upper ghosts.
  void halve_weighted(int listed_rows);
};

/// The weights of special_bonds. They apply to the nearest image of a bonded neighbour only.
struct SpecialWeights {
  std::array<double, 4> lj{1, 0, 0, 0};  ///< by Special::level()
  std::array<double, 4> coulomb{1, 0, 0, 0};
  bool need_angle = false;     ///< a 1-3 pair counts only if it spans an angle, or one within a dihedral
  bool need_dihedral = false;  ///< a 1-4 pair counts only if it spans a dihedral

  bool operator==(const SpecialWeights&) const = default;
  [[nodiscard]] bool changes(int level) const { return lj[level] != 1 || coulomb[level] != 1; }
  [[nodiscard]] MOTE_INLINE bool removes(int level) const { return lj[level] == 0 && coulomb[level] == 0; }
};

/// Twice the number of ordinary listed pairs that are now within `distance`.
std::int64_t doubled_pairs_within(const PairLists& lists, const Rows<const Vec3>& x, double distance);

}  // namespace mote
