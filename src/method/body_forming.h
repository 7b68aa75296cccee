// Bodies from their atoms. All ranks call these together, and they work on the host.
#pragma once

#include "method/body_file.h"
#include "method/body_members.h"
#include "method/body_table.h"

namespace mote {

/// Of those of all ranks, for a message that is the same on any.
std::optional<AtomId> lowest_key(const Communicator& comm, std::vector<AtomId> keys);

/// Notes how many atoms each body has, and the lowest ID.
void count_members(const System& system, BodyTable& table);

/// Gives each body without a mass its mass, centre and axes, and its atoms their places in it. It is at rest
/// unless `given` has it. If image flags tear some apart, it takes the nearest images for those, and returns
/// the lowest of their keys.
std::optional<AtomId> form_bodies(System& system, const Communicator& comm, BodyTable& table,
                                  BodyMembers& members, const GivenBodies& given);

}  // namespace mote
