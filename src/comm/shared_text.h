#pragma once

#include <string>
#include <vector>

#include "comm/communicator.h"

namespace mote {

/// The lines of a small file, which the first rank reads for all.
std::vector<std::string> read_lines(const Communicator& comm, const std::string& path);

/// The lines of the first rank's text, each of which ends with a newline there.
std::vector<std::string> broadcast_lines(const Communicator& comm, std::string text);

}  // namespace mote
