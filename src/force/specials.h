#pragma once

#include "KOKKOS/pair_lists.h"
#include "comm/communicator.h"
#include "system/system.h"

namespace mote {

/// Gives each atom its neighbours up to three bonds away, as far as their pair interactions are weighted.
void find_specials(System& system, const Communicator& comm, const SpecialWeights& weights);

}  // namespace mote
