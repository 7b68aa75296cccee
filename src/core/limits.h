#pragma once

#include "core/portable.h"

namespace mote {

/// Pair styles keep a table of all pairs of types.
inline constexpr int most_atom_types = 4096;
inline constexpr int most_link_types = 10'000'000;

/// Every rank holds a row for each chunk or bin.
inline constexpr double most_chunks = 1e8;

/// IDs pass through doubles in formulas and dumps.
inline constexpr AtomId largest_atom_id = AtomId{1} << 53U;

/// Leaves room to add an interval to any step.
inline constexpr double largest_step = 4e18;

}  // namespace mote
