#pragma once

#include "modify/fix.h"
#include "quantity/deck_number.h"

namespace mote {

enum class TorqueAction { add, replace };

/// A torque on each atom that the deck gives, as three numbers or variables.
Style<Fix> atom_torque_style(std::string summary, TorqueAction action);

void require_torque_about_z(const System& system, const Identity& fix, const DeckVector& torque);

}  // namespace mote
