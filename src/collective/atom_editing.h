// Choosing and removing atoms, with the same outcome on any number of ranks.
#pragma once

#include <vector>

#include "comm/communicator.h"
#include "core/noise.h"
#include "system/system.h"

namespace mote {

/// The place, from 1, of each of this rank's IDs in a random order of those of all ranks.
std::vector<std::int64_t> random_places(const Communicator& comm, std::span<const AtomId> ids,
                                        const Noise& noise);

/// Exactly `count` of all ranks' `rows`, at random. There must be that many.
std::vector<int> choose_at_random(const System& system, const Communicator& comm, std::vector<int> rows,
                                  std::int64_t count, const Noise& noise);

/// The rows of all atoms that share a molecule with one of these, on whichever rank.
std::vector<int> with_their_molecules(const System& system, const Communicator& comm,
                                      const std::vector<int>& rows);

/// 0 if no atom has a molecule ID above that.
AtomId largest_molecule(const System& system, const Communicator& comm);

/// Removes the atoms, and the bonds and angles that they are part of. With `renumber`, which needs a system
/// without bonds, the IDs then run from 1 without gaps.
void remove_atoms(System& system, const Communicator& comm, const std::vector<int>& rows, bool renumber);

}  // namespace mote
