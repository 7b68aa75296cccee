#pragma once

#include "KOKKOS/force_pass.h"
#include "KOKKOS/id_map.h"
#include "core/box.h"

namespace mote {

/// A bond (2 atoms), an angle (3), a dihedral or an improper (4). Each of its atoms carries a copy, so it is
/// at hand on whichever rank needs it.
template <int size>
struct Link {
  using Number = std::int64_t;

  std::array<AtomId, size> atoms{};
  std::int64_t type = 0;  ///< 0 for an unused slot, and negative while the link is switched off

  /// The type of a bond that is gone, but still counts for special_bonds.
  static constexpr std::int64_t only_excludes = -(std::int64_t{1} << 32U);

  [[nodiscard]] MOTE_INLINE bool exists() const { return type != 0 && type != only_excludes; }
  [[nodiscard]] MOTE_INLINE bool acts() const { return type > 0; }
  bool operator==(const Link&) const = default;

  /// The atom that stands for the link: the first of a bond, and otherwise the second.
  static constexpr int keeper = (size - 1) / 2;
};

/// A link whose atoms have been found among the rows of this rank.
template <int size>
struct Tuple {
  std::array<int, size> atoms;
  int type;
};

/// What resolving the links found.
struct LinkSurvey {
  double longest2 = 0;  ///< the squared length of the longest bond
  AtomId stranded = 0;  ///< an atom with a partner that is not among the ghosts

  MOTE_INLINE void merge(const LinkSurvey& other) {
    longest2 = other.longest2 > longest2 ? other.longest2 : longest2;
    stranded = other.stranded > stranded ? other.stranded : stranded;
  }
};

/// The links of the owned atoms, in their order: for the half driver those that they keep, for the full one
/// all.
template <int size>
class BondedList {
 public:
  LinkSurvey build(const Rows<const Link<size>>& links, int links_per_atom, int owned, const IdLookup& lookup,
                   const Box& box, Driver driver);

  [[nodiscard]] Driver driver() const { return driver_; }
  [[nodiscard]] const Buffer<Tuple<size>>& tuples() const { return tuples_; }
  [[nodiscard]] Rows<const int> first_of_atom() const { return first_of_atom_.view(); }

 private:
  Driver driver_ = Driver::half;
  Buffer<Tuple<size>> tuples_;
  Buffer<int> first_of_atom_;
};

}  // namespace mote
