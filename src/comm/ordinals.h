#pragma once

#include <span>
#include <vector>

#include "comm/communicator.h"

namespace mote {

/// The place, from 1, that each of this rank's keys has among those of all ranks. Keys are distinct and not
/// negative.
std::vector<std::int64_t> ordinals(const Communicator& comm, std::span<const std::int64_t> keys);

}  // namespace mote
