// What may act on atoms whose distances a fix holds. All ranks call these together.
#pragma once

#include "modify/modify.h"

namespace mote {

/// Fails if the other fix acts on any atom that the holder constrains.
void refuse_held_atoms(Fix& holder, const Fix& other, std::string_view reason, const System& system,
                       const Communicator& comm);

/// Fails or warns where constraints do not fit the other fixes. Returns their lines of the composition table.
std::string check_constraints(const System& system, const Communicator& comm, const Modify& modify, Log& log);

}  // namespace mote
