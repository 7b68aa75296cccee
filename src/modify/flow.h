#pragma once

#include "core/vec3.h"

namespace mote {

/// A fix that fills the box with a fluid, for those who measure it.
class Flow {
 public:
  virtual ~Flow() = default;

  struct Sample {
    Vec3 velocity;
    double density;
  };

  /// All ranks ask together.
  virtual Sample sample_at(const Vec3& place) = 0;
};

}  // namespace mote
