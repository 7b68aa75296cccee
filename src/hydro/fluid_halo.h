#pragma once

#include "comm/parcels.h"
#include "hydro/fluid_view.h"

namespace mote {

/// One population of one node.
struct Slot {
  int index;
  int direction;
};

/// Takes populations from the ghost nodes to the nodes that those stand for, in one round of messages.
class FluidHalo {
 public:
  FluidHalo(const NodeBlock& block, const Communicator& comm);
  void deliver(const FluidView& fluid);

 private:
  /// Those for this rank itself come first.
  struct Side {
    Buffer<Slot> slots;
    ParcelSizes parcels;
    int own = 0;
    Buffer<double> values;
  };

  const Communicator& comm_;
  Side out_;
  Side in_;
};

}  // namespace mote
