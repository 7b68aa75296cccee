#pragma once

#include <string_view>

namespace mote {

inline constexpr std::string_view version = MOTE_VERSION;

}  // namespace mote
