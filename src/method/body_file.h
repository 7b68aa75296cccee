#pragma once

#include "collective/insertion.h"
#include "method/principal_axes.h"

namespace mote {

/// What a file says of a body, in place of what its atoms would give.
struct GivenBody {
  std::optional<double> mass;
  std::optional<Vec3> centre;
  Int3 image;
  std::optional<Inertia> inertia;
  std::optional<Vec3> velocity;
  Vec3 momentum;  ///< angular; it goes with the velocity

  /// From a molecule file's header, for a copy of its molecule.
  static GivenBody of(const Molecule::Whole& whole, const Placement& placement);
};

/// By label.
using GivenBodies = std::map<std::int64_t, GivenBody>;

/// The file of fix rigid's keyword infile.
GivenBodies read_body_file(const Communicator& comm, const std::string& path);

}  // namespace mote
