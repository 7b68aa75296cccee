#pragma once

#include "modify/modify.h"

namespace mote {

/// A fix that fills the box with a fluid, for those who measure or push it. All ranks call it together.
class Flow {
 public:
  virtual ~Flow() = default;

  struct Sample {
    Vec3 velocity;
    double density;
  };

  virtual Sample sample_at(const Vec3& place) = 0;

  /// In a step: its velocities at places, of which each rank may have any.
  virtual void find_velocities(const Rows<const Vec3>& places, const Rows<Vec3>& velocities) = 0;

  /// In a step: gives it momenta at places, of which each rank may have any.
  virtual void push(const Rows<const Vec3>& places, const Rows<const Vec3>& momenta) = 0;
};

/// A fix whose atoms go with the flow, and so feel no friction in it.
class CarriedByFlow {
 public:
  virtual ~CarriedByFlow() = default;
};

/// Null if there is none.
inline Fix* fix_with_flow(const Modify& modify) {
  for (const auto& fix : modify.fixes()) {
    if (dynamic_cast<Flow*>(fix.get())) return fix.get();
  }
  return nullptr;
}

}  // namespace mote
