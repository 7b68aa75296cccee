#pragma once

#include "method/wall_potential.h"

namespace mote {

/// Flat walls that push the atoms with this potential.
Style<Fix> potential_walls_style(WallPotential::Kind kind);

}  // namespace mote
