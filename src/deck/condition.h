#pragma once

#include <string_view>

namespace mote {

/// The condition of an `if`, after substitution: numbers and words, compared and joined by logical operators.
bool is_true(std::string_view condition);

}  // namespace mote
