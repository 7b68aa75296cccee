#pragma once

#include "KOKKOS/execution.h"

namespace mote {

/// Where an ID stands among rising ones, or -1.
MOTE_INLINE std::int64_t place_among(const Rows<const AtomId>& ids, AtomId wanted) {
  const auto count = static_cast<std::int64_t>(ids.size());
  std::int64_t low = 0;
  for (std::int64_t high = count; low < high;) {
    const std::int64_t middle = (low + high) / 2;
    if (ids[middle] < wanted) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < count && ids[low] == wanted ? low : -1;
}

}  // namespace mote
