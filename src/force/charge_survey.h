// What the choice of an Ewald sum needs to know of the charges. No result depends on the ranks.
#pragma once

#include "comm/communicator.h"
#include "system/system.h"

namespace mote {

/// Of 1, q and q^2, over the atoms that have a charge.
std::array<double, 3> charge_sums(const System& system, const Communicator& comm);

std::vector<int> charged_types(const System& system, const Communicator& comm);

/// The density of other charges in a charge's cell of about that size, divided by their mean density; at
/// least 1. Each counts by its square, as it does in the error of forces.
double crowding_of_charges(const System& system, const Communicator& comm, double cell_size);

}  // namespace mote
