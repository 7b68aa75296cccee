#pragma once

#include <string>
#include <string_view>

namespace mote {

/// Undoes what word processors and PDF files do to a line: typographic quotes, dashes, spaces and ligatures
/// become the plain characters that were meant. Prose inside quotes keeps its own quotes and dashes.
std::string with_plain_typography(std::string_view line);

}  // namespace mote
