#pragma once

#include "modify/fix.h"

namespace mote {

enum class FieldKind { force, electric };

/// A field that the deck gives, as three numbers or variables. An electric one acts on charges and dipoles.
Style<Fix> applied_field_style(std::string summary, FieldKind kind);

}  // namespace mote
