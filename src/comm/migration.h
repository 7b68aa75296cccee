#pragma once

#include "comm/communicator.h"
#include "comm/decomposition.h"
#include "system/particles.h"

namespace mote {

/// Hands each wrapped atom to the rank whose brick it is in, however far away that is.
class Migration {
 public:
  void run(const Communicator& comm, const Decomposition& decomposition, const Box& box,
           Particles& particles);

  struct Departure {
    int rank;
    int row;
    auto operator<=>(const Departure&) const = default;
  };

 private:
  Buffer<Departure> departures_;
  Buffer<int> departure_count_;
};

}  // namespace mote
