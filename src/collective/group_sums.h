// Sums over the atoms of a group on all ranks. They are exact, so they may feed back into the dynamics.
#pragma once

#include "comm/communicator.h"
#include "core/exact_sum.h"
#include "system/selection.h"

namespace mote {

/// The sums of terms(i, sums) over the selected atoms.
template <int count, class Terms>
ExactSums<count> sum_over(const System& system, const Communicator& comm, const Selection& selection,
                          const Terms& terms) {
  return comm.merged(reduce_in<ExactSums<count>>(system, selection, "group sum", terms));
}

/// Unwrapped positions, for a kernel.
class Unwrapped {
 public:
  explicit Unwrapped(const System& system)
      : box_(system.box), x_(system.particles.x.view()), image_(system.particles.image.view()) {}

  MOTE_INLINE Vec3 operator[](int i) const { return box_.unwrapped(x_[i], image_[i]); }

 private:
  Box box_;
  Rows<const Vec3> x_;
  Rows<const Int3> image_;
};

AtomId largest_id(const System& system, const Communicator& comm);

/// System::assign_masses(), which also fails if an atom that is to have a mass of its own has none yet.
void require_masses(System& system, const Communicator& comm);

/// How many atoms of a group have each type, from 1.
std::vector<double> count_by_type(const System& system, const Communicator& comm, GroupMask group);

/// How many atoms are both in one of the first groups and in one of the second.
std::int64_t count_shared(const System& system, const Communicator& comm, GroupMask first, GroupMask second);

/// How many atoms are in one of the groups, and in none of the others.
std::int64_t count_outside(const System& system, const Communicator& comm, GroupMask groups,
                           GroupMask others);

/// A group as one body.
class GroupBody {
 public:
  GroupBody(System& system, const Communicator& comm, Selection group)
      : system_(system), comm_(comm), group_(std::move(group)) {}

  [[nodiscard]] std::int64_t count() const;
  [[nodiscard]] double mass() const;
  [[nodiscard]] Vec3 centre() const;
  [[nodiscard]] Vec3 velocity() const;
  [[nodiscard]] Vec3 force() const;
  [[nodiscard]] double charge() const;
  [[nodiscard]] double kinetic_energy() const;
  [[nodiscard]] Extent extent() const;  ///< of the wrapped positions

  // About the centre of mass.
  [[nodiscard]] Vec3 angular_momentum() const;
  [[nodiscard]] Vec3 torque() const;
  [[nodiscard]] double gyration_radius() const;
  [[nodiscard]] std::array<double, 6> second_moments() const;  ///< the sums of m xx, yy, zz, xy, xz, yz
  [[nodiscard]] Matrix3 inertia() const;
  [[nodiscard]] Vec3 angular_velocity() const { return angular_velocity_for(angular_momentum()); }
  [[nodiscard]] Vec3 angular_velocity_for(const Vec3& momentum) const;

  /// `axes` has a 1 for each component that is to vanish. Both leave frozen components alone.
  void stop_drift(const Vec3& axes = {1, 1, 1}) const;
  void stop_rotation() const;
  void scale_velocities(double factor) const;

 private:
  [[nodiscard]] Rows<const double> masses() const;

  System& system_;
  const Communicator& comm_;
  Selection group_;
};

}  // namespace mote
