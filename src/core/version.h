#pragma once

#include <string_view>

namespace mote {

inline constexpr std::string_view version = MOTE_VERSION;

/// What `version` is in formulas: the LAMMPS release whose manual mote follows, since decks branch on it.
inline constexpr double lammps_version_followed = 20250722;

}  // namespace mote
