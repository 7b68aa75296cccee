// What a style that acts on rotation demands of its atoms.
#pragma once

#include "modify/context.h"
#include "system/rotors.h"

namespace mote {

/// Fails if an atom of the group is a point, which has no moment of inertia.
void require_sizes(const System& system, const Communicator& comm, const Identity& user);

/// For an integrator that turns ellipsoids without their dipoles, which it would with that keyword.
void warn_of_resting_dipoles(const System& system, const Communicator& comm, const Identity& user,
                             std::string_view keyword, Log& log);

}  // namespace mote
