#pragma once

#include <memory>
#include <optional>

#include "system/system.h"

namespace mote {

/// Tells a kernel whether an atom is selected.
struct Members {
  Rows<const GroupMask> groups;
  GroupMask bit = 0;
  Rows<const RegionTerm> region = {};
  Rows<const Vec3> x = {};
  Box box = {};

  MOTE_INLINE bool operator()(int i) const {
    return (groups[i] & bit) != 0 &&
           (region.size() == 0 ||
            region_holds(region.data(), static_cast<int>(region.size()), box.wrapped(x[i])));
  }
};

/// The atoms of a group, or those of them that are in a region at the time of asking.
class Selection {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): a group is the commonest selection
  Selection(GroupMask group) : group_(group) {}

  /// An empty ID names no region.
  Selection(GroupMask group, const System& system, const std::string& region_id) : group_(group) {
    if (region_id.empty()) return;
    region_ = std::make_shared<Buffer<RegionTerm>>();
    region_->assign(system.regions.find(region_id).terms());
  }

  [[nodiscard]] bool is_everything() const { return group_ == Groups::all && !region_; }

  [[nodiscard]] Members members(const System& system) const {
    return {system.particles.groups.view(), group_, region_ ? region_->view() : Rows<RegionTerm>(),
            system.particles.x.view(), system.box};
  }

  /// The selected rows, for host code.
  [[nodiscard]] std::vector<int> rows(const System& system) const;

 private:
  GroupMask group_;
  std::shared_ptr<Buffer<RegionTerm>> region_;
};

/// Calls body(i) for each selected atom.
template <class Body>
void for_each_in(const System& system, const Selection& selection, const char* name, const Body& body) {
  const Members selected = selection.members(system);
  for_each(
      name, system.particles.count(), KOKKOS_LAMBDA(int i) {
        if (selected(i)) body(i);
      });
}

/// Calls body(i, total) for each selected atom of this rank.
template <class Total, class Body>
Total reduce_in(const System& system, const Selection& selection, const char* name, const Body& body) {
  const Members selected = selection.members(system);
  return reduce<Total>(
      name, system.particles.count(), KOKKOS_LAMBDA(int i, Total& total) {
        if (selected(i)) body(i, total);
      });
}

}  // namespace mote
