#pragma once

#include <functional>

#include "run/simulation.h"

namespace mote {

/// Into a simulation without a box. The settings and the force field go through `run_command`, as the lines
/// of a deck would. The first rank reads, and hands each atom to the rank that its ID belongs to.
void read_lammps_restart(const std::string& path, Simulation& simulation,
                         const std::function<void(Words)>& run_command);

}  // namespace mote
