#pragma once

#include "method/single_pairs.h"

namespace mote {

/// What kspace_style adds to the pairs with one atom in each of two groups; fails if there is none.
/// `with_background` includes their energy with the uniform charge that makes up for their net charges.
PairTotals sum_waves(GroupMask first, GroupMask second, bool with_background, Quantities& quantities);

}  // namespace mote
