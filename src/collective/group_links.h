#pragma once

#include "comm/communicator.h"
#include "system/system.h"

namespace mote {

/// A bond, an angle, a dihedral or an improper, as an analysis sees it.
struct GroupLink {
  std::array<AtomId, 4> atoms{};  ///< 0 beyond the last
  int type = 0;                   ///< negative if it is switched off
  std::array<Vec3, 3> arms{};     ///< from the second atom to each of the others
};

/// This rank's share of the links whose atoms are all in a group, in the order of their IDs and then of their
/// types. It needs no ghosts, so it may be called at any time. All ranks call it together.
std::vector<GroupLink> links_within(const System& system, const Communicator& comm, Typed kind,
                                    GroupMask group);

/// Fails unless the atom style has such links.
void require_links(const System& system, Typed kind, std::string_view subject);

}  // namespace mote
