#pragma once

#include "modify/fix.h"

namespace mote {

/// fix bond/create; or fix bond/create/angle, which can limit the angles at a new bond's ends.
Style<Fix> bond_creation_style(bool limits_angles);

}  // namespace mote
