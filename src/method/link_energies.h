#pragma once

#include "modify/compute.h"

namespace mote {

/// compute bond and its like: the energy of each part of a hybrid style.
Style<Compute> link_energies_style(Typed kind);

}  // namespace mote
