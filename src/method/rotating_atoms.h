// What a style that acts on rotation demands of its atoms.
#pragma once

#include "modify/context.h"
#include "system/rotors.h"

namespace mote {

enum class Rotor { any, sphere, ellipsoid, dipole };

/// Fails unless the atom style has such atoms. `user` begins the message, as in "fix nve/sphere".
void require_rotors(const System& system, Rotor kind, std::string_view user);

/// Fails if an atom of the group is a point, which has no moment of inertia.
void require_sizes(const System& system, const Communicator& comm, const Identity& user);

}  // namespace mote
