#pragma once

#include <string>
#include <vector>

namespace mote {

/// The files that have a step in place of the name's *, in the order of the steps. Fails if there is none.
/// A name without a * stands for itself.
std::vector<std::string> files_by_step(const std::string& pattern);

}  // namespace mote
