#pragma once

#include "comm/communicator.h"
#include "system/system.h"

namespace mote {

/// Refuses at once, instead of after swapping for an hour, if that many things cannot fit the ranks' memory.
void check_room_for(double total, std::string_view things, double bytes_each, const Communicator& comm);
void check_room_for(double total_atoms, const System& system, const Communicator& comm);

/// That of this rank's machine, in bytes.
double installed_memory();

/// The most memory that this process has held, in MB.
double peak_memory();

}  // namespace mote
