// Atom and molecule IDs have 64 bits, of which a double holds 53.
#pragma once

#include "comm/communicator.h"
#include "system/atom_property.h"

namespace mote {

/// Fails if the property is an ID that formulas and computes could take for another. All ranks ask together.
void require_exact_in_doubles(const AtomProperty& property, const System& system, const Communicator& comm);

}  // namespace mote
