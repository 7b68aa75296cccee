#pragma once

#include "modify/compute.h"

namespace mote {

enum class ReducedAtoms { of_group, in_region };

/// Sums, means and extremes of per-atom or local values. A region is named by the first argument.
Style<Compute> reduction_style(ReducedAtoms atoms);

}  // namespace mote
