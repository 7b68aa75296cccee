// What the pair style gives single pairs, for the computes that list them or sum over some.
#pragma once

#include "force/force_styles.h"
#include "quantity/quantities.h"

namespace mote {

/// The deck's pair style, prepared; fails if there is none.
PairStyle& present_pair_style(Quantities& quantities);

/// The pairs with one atom in each of two groups.
struct GroupPairs {
  enum class Molecules { any, different, same };

  GroupMask first = Groups::all;
  GroupMask second = Groups::all;
  Molecules molecules = Molecules::any;
};

struct PairTotals {
  double energy = 0;  ///< without Coulomb's
  double coulomb_energy = 0;
  Vec3 force;  ///< on the atoms of the first group
};

/// Over all ranks. The style is the present one, or a part of it.
PairTotals sum_pairs(const PairStyle& style, const GroupPairs& chosen, Quantities& quantities);

/// A pair as local computes list it, with the lower ID first.
struct PairRow {
  std::array<AtomId, 2> atoms;
  std::array<int, 2> types;
  Vec3 separation;  ///< from the second atom to the first
  Int3 periods;     ///< in that, which tell the images apart
  double energy = 0;
  double force_over_r = 0;

  [[nodiscard]] LocalTable::Key key() const { return {atoms[0], atoms[1], periods.x, periods.y, periods.z}; }
};

/// Up to where pairs are listed.
enum class PairReach { cutoff, cutoff_and_skin, radii };

Keyword pair_reach_keyword();
PairReach pair_reach_in(const Arguments& arguments, const System& system);

/// This rank's share of the pairs within a group, in the order of their keys.
std::vector<PairRow> pairs_within(GroupMask group, PairReach reach, bool with_forces, Quantities& quantities);

}  // namespace mote
