#pragma once

#include <string>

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
  Selection(GroupMask group, const System& system, std::string region_id)
      : group_(group), region_(std::move(region_id)) {
    check(system);
  }

  /// Fails if the region does not exist.
  void check(const System& system) const {
    if (!region_.empty()) static_cast<void>(system.regions.definition(region_));
  }

  /// Does now whatever reading the variables of its region would do to the rows between runs.
  void settle_rows(const System& system) const {
    if (!region_.empty() && !system.clock.running) static_cast<void>(system.regions.find(region_));
  }

  [[nodiscard]] bool is_everything() const { return group_ == Groups::all && region_.empty(); }

  /// With a region, all ranks must ask together.
  [[nodiscard]] Members members(const System& system) const {
    const Rows<const RegionTerm> region =
        region_.empty() ? Rows<const RegionTerm>() : system.regions.view(region_);
    return {system.particles.groups.view(), group_, region, system.particles.x.view(), system.box};
  }

  /// The selected rows, for host code.
  [[nodiscard]] std::vector<int> rows(const System& system) const;

 private:
  GroupMask group_;
  std::string region_;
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
