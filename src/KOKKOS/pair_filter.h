#pragma once

#include "KOKKOS/execution.h"
#include "core/state.h"

namespace mote {

/// A bonded neighbour whose pair interaction is weighted: its ID, and whether it is 1, 2 or 3 bonds away.
struct Special {
  using Number = std::int64_t;

  std::int64_t bits = 0;  ///< 0 for an unused slot

  static Special of(AtomId id, int level) { return {id * 4 + level}; }
  [[nodiscard]] MOTE_INLINE AtomId id() const { return bits >> 2; }
  [[nodiscard]] MOTE_INLINE int level() const { return static_cast<int>(bits & 3); }
};

/// One `neigh_modify exclude`.
struct Exclusion {
  enum class Kind { types, groups, same_molecule, other_molecule };
  Kind kind = Kind::types;
  std::uint64_t first = 0;  ///< a type or a group's bit
  std::uint64_t second = 0;

  void keep(State& state) {
    state("kind", kind);
    state("first", first);
    state("second", second);
  }
};

/// Which pairs stay out of the ordinary lists. The rows cover owned atoms and ghosts.
struct PairFilter {
  Rows<const AtomId> id;
  Rows<const Special> specials;
  int specials_per_atom = 0;
  bool ids_fit_32_bits = true;

  Rows<const Exclusion> exclusions;
  Rows<const int> type;
  Rows<const GroupMask> groups;
  Rows<const AtomId> molecule;

  [[nodiscard]] MOTE_INLINE Special special(int i, int k) const {
    return specials[static_cast<std::size_t>(i) * specials_per_atom + k];
  }

  [[nodiscard]] MOTE_INLINE bool is_special(int i, int j) const {
    bool found = false;
    for (int k = 0; k < specials_per_atom; ++k) found |= special(i, k).id() == id[j];
    return found;
  }

  [[nodiscard]] MOTE_INLINE bool is_excluded(int i, int j) const {
    for (std::size_t k = 0; k < exclusions.size(); ++k) {
      if (matches(exclusions[k], i, j) || matches(exclusions[k], j, i)) return true;
    }
    return false;
  }

  [[nodiscard]] MOTE_INLINE bool is_ordinary(int i, int j) const {
    return !is_special(i, j) && !is_excluded(i, j);
  }

 private:
  [[nodiscard]] MOTE_INLINE bool matches(const Exclusion& rule, int i, int j) const {
    if (rule.kind == Exclusion::Kind::types) {
      return type[i] == static_cast<int>(rule.first) && type[j] == static_cast<int>(rule.second);
    }
    if ((groups[i] & rule.first) == 0 || (groups[j] & rule.second) == 0) return false;
    return rule.kind == Exclusion::Kind::groups ||
           (molecule[i] == molecule[j]) == (rule.kind == Exclusion::Kind::same_molecule);
  }
};

}  // namespace mote
