// All that a bond, angle, dihedral or improper potential in a plugin needs. doc/write-a-fix.md lists what it
// may rely on.
#pragma once

#include "KOKKOS/elementary.h"
#include "mote/stamp.h"
#include "potential/bonded_potential.h"
