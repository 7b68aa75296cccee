#pragma once

#include "force/force_styles.h"
#include "modify/modify.h"

namespace mote {

/// Checks for every atom that its integrators and thermostats go together, and logs what acts on which atoms.
void check_composition(const System& system, const Communicator& comm, const Modify& modify,
                       const PairBath& pair_bath, Log& log);

}  // namespace mote
