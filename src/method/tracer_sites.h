#pragma once

#include "method/virtual_sites.h"
#include "modify/flow.h"

namespace mote {

/// Sites that go with a fluid, and push it: the immersed boundary method. Each step moves them with the
/// velocity at the places where their last forces were spread, so the fluid gains the work that these do.
class TracerSites final : public VirtualSites, public CarriedByFlow {
 public:
  TracerSites(const Identity& identity, const Context& context)
      : VirtualSites(identity, context, {Hook::begin_motion, Hook::place_sites, Hook::hand_on_force}) {}

  void begin_run() override;
  void begin_motion() override;
  void place_sites() override;
  void hand_on_force() override;

  /// Finds the sites' rows, and returns their places.
  Rows<const Vec3> list_sites();

 private:
  Flow* flow_ = nullptr;
  Buffer<int> offsets_;
  Buffer<int> rows_;
  Buffer<Vec3> places_;
  Buffer<Vec3> vectors_;
};

}  // namespace mote
