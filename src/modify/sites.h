// Virtual sites: atoms that a fix places, and whose forces it hands on.
#pragma once

#include "modify/modify.h"

namespace mote {

inline bool has_sites(const Traits& traits) {
  return traits.prescribes_motion && traits.has(Hook::hand_on_force);
}

/// After a command has changed atoms, so that no output finds sites where their parents have been.
inline void follow_edit_with_sites(const Modify& modify) {
  for (const auto& fix : modify.fixes()) {
    if (has_sites(fix->traits())) fix->place_sites();
  }
}

}  // namespace mote
