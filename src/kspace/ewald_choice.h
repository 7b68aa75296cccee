// Chooses the parameters of an Ewald sum for an accuracy.
#pragma once

#include "force/long_range.h"

namespace mote {

/// Those that the deck has not set. Without a mesh, the spacing is pi over the highest wave vector.
EwaldParameters choose_ewald_parameters(const CoulombProblem& problem, bool has_mesh);

}  // namespace mote
