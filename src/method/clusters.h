#pragma once

#include "modify/compute.h"

namespace mote {

/// What joins two atoms of a group into one cluster.
enum class JoinedBy { distance, bonds, either };

/// Gives each atom the lowest ID in its cluster.
Style<Compute> cluster_style(JoinedBy rule, std::string summary);

}  // namespace mote
