#pragma once

#include "modify/compute.h"
#include "system/rotors.h"

namespace mote {

/// The temperature of spheres or ellipsoids that move and spin.
Style<Compute> rotor_temperature_style(std::string summary, Rotor kind);

}  // namespace mote
