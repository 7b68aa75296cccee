// From a body's state to the places and velocities of its atoms, in SIMD.
#pragma once

#include "KOKKOS/simd.h"
#include "method/rigid_body.h"

namespace mote {

/// What places the atoms of a body.
struct BodyPose {
  BodyAxes axes;
  BodyAxes spun;
  Vec3 centre;
  Vec3 velocity;
  Int3 image;
};

MOTE_INLINE simd::Row mapped(const BodyAxes& axes, const Vec3& place) {
  return place.x * simd::load(axes.x) + place.y * simd::load(axes.y) + place.z * simd::load(axes.z);
}

MOTE_INLINE simd::Row velocity_in(const BodyPose& pose, const Vec3& place) {
  return simd::load(pose.velocity) + mapped(pose.spun, place);
}

/// Consecutive bodies, one in each lane. Lanes beyond the table repeat its last body.
class BodyPack {
 public:
  using Pack = simd::Pack;

  static int packs_for(int bodies) { return (bodies + simd::lanes - 1) / simd::lanes; }

  MOTE_INLINE BodyPack(const Rows<RigidBody>& bodies, const Rows<BodyPose>& poses, int pack)
      : bodies_(bodies.data() + pack * simd::lanes), poses_(poses.data() + pack * simd::lanes) {
    const int left = static_cast<int>(bodies.size()) - pack * simd::lanes;
    used_ = left < simd::lanes ? left : simd::lanes;
  }

  [[nodiscard]] MOTE_INLINE RigidBody* begin() const { return bodies_; }
  [[nodiscard]] MOTE_INLINE RigidBody* end() const { return bodies_ + used_; }

  [[nodiscard]] MOTE_INLINE Triple<Pack> get(Vec3 RigidBody::* member) const {
    simd::PerLane<simd::Row> rows;
    for (int lane = 0; lane < simd::lanes; ++lane) rows[lane] = simd::load(in(lane).*member);
    return simd::columns_of(rows);
  }

  [[nodiscard]] MOTE_INLINE Turn<Pack> orientation() const {
    simd::PerLane<const Quaternion*> each;
    for (int lane = 0; lane < simd::lanes; ++lane) each[lane] = &in(lane).orientation;
    return simd::gather_struct<Turn<Pack>>(each);
  }

  [[nodiscard]] MOTE_INLINE FreeRotor<Pack> rotor() const {
    return {orientation(), get(&RigidBody::momentum), get(&RigidBody::moments)};
  }

  MOTE_INLINE void set_orientation(const Turn<Pack>& q) const {
    std::array<double, 4 * simd::lanes> parts;
    store_at(parts.data(), q.w);
    store_at(&parts[simd::lanes], q.vector.x);
    store_at(&parts[2 * simd::lanes], q.vector.y);
    store_at(&parts[3 * simd::lanes], q.vector.z);
    for (int k = 0; k < used_; ++k) {
      bodies_[k].orientation = {parts[k], parts[simd::lanes + k], parts[2 * simd::lanes + k],
                                parts[3 * simd::lanes + k]};
    }
  }

  /// Sets the bodies' spins, and their poses to match.
  MOTE_INLINE void pose(const Turn<Pack>& q, const Triple<Pack>& spin) const {
    const std::array<Triple<Pack>, 3> axes = axes_of(q);
    put(spin, [&](int k) -> Vec3& { return bodies_[k].spin; });
    put(axes[0], [&](int k) -> Vec3& { return poses_[k].axes.x; });
    put(axes[1], [&](int k) -> Vec3& { return poses_[k].axes.y; });
    put(axes[2], [&](int k) -> Vec3& { return poses_[k].axes.z; });
    put(cross(spin, axes[0]), [&](int k) -> Vec3& { return poses_[k].spun.x; });
    put(cross(spin, axes[1]), [&](int k) -> Vec3& { return poses_[k].spun.y; });
    put(cross(spin, axes[2]), [&](int k) -> Vec3& { return poses_[k].spun.z; });
    for (int k = 0; k < used_; ++k) {
      simd::store(poses_[k].centre, simd::load(bodies_[k].centre));
      simd::store(poses_[k].velocity, simd::load(bodies_[k].velocity));
      poses_[k].image = bodies_[k].image;
    }
  }

 private:
  [[nodiscard]] MOTE_INLINE const RigidBody& in(int lane) const {
    return bodies_[lane < used_ ? lane : used_ - 1];
  }

  template <class Target>
  MOTE_INLINE void put(const Triple<Pack>& vectors, const Target& target) const {
    const simd::PerLane<simd::Row> rows = simd::rows_of(vectors);
    for (int lane = 0; lane < simd::lanes; ++lane)
      simd::store(target(lane < used_ ? lane : used_ - 1), rows[lane]);
  }

  RigidBody* bodies_;
  BodyPose* poses_;
  int used_;
};

}  // namespace mote
