#pragma once

#include "system/topology.h"

namespace mote {

/// What keeps some bonds or angles rigid, so that their style is not to act on them. They stay in the
/// topology as they are.
class LinkHolder {
 public:
  virtual ~LinkHolder() = default;

  /// For each slot of the owned atoms' links of this kind, whether its link is held; no rows if none is. All
  /// ranks call this together, whenever the lists are built.
  virtual Rows<const int> held_slots(Typed kind) = 0;
};

}  // namespace mote
