#pragma once

#include "comm/communicator.h"
#include "method/principal_axes.h"

namespace mote {

/// What a file says of a body, in place of what its atoms would give.
struct GivenBody {
  double mass = 0;
  Vec3 centre;
  Int3 image;
  Inertia inertia;
  Vec3 velocity;
  Vec3 momentum;
};

/// By label.
using GivenBodies = std::map<std::int64_t, GivenBody>;

/// The file of fix rigid's keyword infile.
GivenBodies read_body_file(const Communicator& comm, const std::string& path);

}  // namespace mote
