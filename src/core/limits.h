#pragma once

#include "core/portable.h"

namespace mote {

/// Pair styles keep a table of all pairs of types.
inline constexpr int most_atom_types = 4096;
inline constexpr int most_link_types = 10'000'000;

/// Every rank holds a row for each chunk or bin.
inline constexpr double most_chunks = 1e8;

/// Also of molecules. It leaves room for the two bits that the list of bonded neighbours adds to an ID.
inline constexpr AtomId largest_atom_id = AtomId{1} << 60U;

/// From here on, a double stands for more than one integer.
inline constexpr double first_inexact_integer = 0x1p53;

/// Leaves room to add an interval to any step.
inline constexpr double largest_step = 4e18;

}  // namespace mote
