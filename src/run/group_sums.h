// Sums over the atoms of a group on all ranks. They are exact, so they may feed back into the dynamics.
#pragma once

#include "comm/communicator.h"
#include "core/exact_sum.h"
#include "system/system.h"

namespace mote {

/// The sums of terms(i, sums) over the atoms in `group`.
template <int count, class Terms>
ExactSums<count> sum_over(const Particles& atoms, const Communicator& comm, GroupMask group,
                          const Terms& terms) {
  const Rows<const GroupMask> groups = atoms.groups.view();
  return comm.merged(reduce<ExactSums<count>>(
      "group sum", atoms.count(), KOKKOS_LAMBDA(int i, ExactSums<count>& sums) {
        if ((groups[i] & group) != 0) terms(i, sums);
      }));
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

/// A group as one body.
class GroupBody {
 public:
  GroupBody(System& system, const Communicator& comm, GroupMask group)
      : system_(system), comm_(comm), group_(group) {}

  [[nodiscard]] std::int64_t count() const;
  [[nodiscard]] double mass() const;
  [[nodiscard]] Vec3 centre() const;
  [[nodiscard]] Vec3 velocity() const;

  // About the centre of mass.
  [[nodiscard]] Vec3 angular_momentum() const;
  [[nodiscard]] std::array<double, 6> second_moments() const;  ///< the sums of m xx, yy, zz, xy, xz, yz
  [[nodiscard]] Matrix3 inertia() const;
  [[nodiscard]] Vec3 angular_velocity() const;

  /// `axes` has a 1 for each component that is to vanish.
  void stop_drift(const Vec3& axes = {1, 1, 1}) const;
  void stop_rotation() const;
  void scale_velocities(double factor) const;

 private:
  [[nodiscard]] Rows<const double> masses() const;

  System& system_;
  const Communicator& comm_;
  GroupMask group_;
};

}  // namespace mote
