#pragma once

#include <string>

#include "comm/communicator.h"

namespace mote {

/// The line with which `command` begins a file of tables; empty if the file has begun. Fails if its units
/// differ.
std::string heading_for_tables(const Communicator& comm, const std::string& path, std::string_view units,
                               std::string_view command);

}  // namespace mote
