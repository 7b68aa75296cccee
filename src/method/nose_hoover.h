#pragma once

#include "modify/fix.h"
#include "system/rotors.h"

namespace mote {

/// What Nose-Hoover chains hold at a target.
struct HeldQuantities {
  bool temperature = false;
  bool pressure = false;
};

/// Velocity Verlet with a thermostat, a barostat, or both. Atoms of the given kind also rotate.
Style<Fix> nose_hoover_style(std::string summary, HeldQuantities held, std::optional<Rotor> kind = {});

}  // namespace mote
