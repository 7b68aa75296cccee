#pragma once

#include "modify/fix.h"

namespace mote {

/// What a constraint fix makes fit its constraints.
enum class Corrected { positions, positions_and_velocities };

Style<Fix> constraint_style(std::string summary, Corrected corrected);

}  // namespace mote
