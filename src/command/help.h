#pragma once

#include <string>
#include <vector>

#include "core/text.h"

namespace mote {

/// The styles that a command such as `fix` chooses from; none for a command without any.
std::vector<std::string> styles_of(const std::string& command);

/// All commands and styles, or one kind of them, such as "fix" or "pair".
std::string command_overview(std::string_view kind = "all");

/// The syntax and defaults of a command, or of one of its styles: "fix", "langevin".
std::string help_on(Words topic);

}  // namespace mote
