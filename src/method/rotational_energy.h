#pragma once

#include "modify/compute.h"
#include "system/rotors.h"

namespace mote {

enum class EnergyOf { group, each_atom };

/// The energy of spinning spheres or ellipsoids.
Style<Compute> rotational_energy_style(std::string summary, Rotor kind, EnergyOf whom);

}  // namespace mote
