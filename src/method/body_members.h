#pragma once

#include "core/binned_sums.h"
#include "method/rigid_body.h"
#include "modify/fix.h"

namespace mote {

/// Two sums of vectors that do not depend on the order of their terms.
struct WrenchSum {
  BinnedSums<3> first;
  BinnedSums<3> second;

  MOTE_INLINE void add(const Vec3& a, const Vec3& b) {
    first.add({a.x, a.y, a.z});
    second.add({b.x, b.y, b.z});
  }
  MOTE_INLINE void merge(const WrenchSum& other) {
    first.merge(other.first);
    second.merge(other.second);
  }
  [[nodiscard]] MOTE_INLINE Wrench value() const {
    return {{first[0], first[1], first[2]}, {second[0], second[1], second[2]}};
  }
};

/// What each atom carries as a member of a body.
struct BodyMembers {
  BodyMembers(System& system, const Identity& fix)
      : key(system.particles, fix.field_name("body")),
        place(system.particles, fix.field_name("place in the body")),
        lost(system.particles, fix.field_name("lost freedoms")) {
    if (system.orientation())
      orientation.emplace(system.particles, fix.field_name("orientation in the body"));
    if (system.dipole()) dipole.emplace(system.particles, fix.field_name("dipole in the body"));
  }

  ScopedField<AtomId> key;
  ScopedField<Vec3> place;
  ScopedField<LostFreedoms> lost;
  std::optional<ScopedField<Quaternion>> orientation;
  std::optional<ScopedField<Vec3>> dipole;
};

}  // namespace mote
