#pragma once

#include <algorithm>
#include <cmath>

namespace mote {

/// Whether a coefficient has changed by so much that the forces' rounding should be surveyed again soon.
inline bool is_jump(double before, double after) {
  return 3 * std::abs(after - before) > std::max(std::abs(after), std::abs(before));
}

}  // namespace mote
