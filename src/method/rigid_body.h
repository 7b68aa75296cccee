#pragma once

#include <array>

#include "method/tumbling.h"

namespace mote {

/// A force, and a torque about the centre of mass. Or the momenta that they give.
struct Wrench {
  Vec3 force;
  Vec3 torque;
};

/// A linear map of the places in a body, as the images of its three axes.
struct BodyAxes {
  Vec3 x, y, z;

  MOTE_INLINE static BodyAxes of(const Quaternion& q) {
    const std::array<Triple<double>, 3> axes = axes_of(to_turn(q));
    return {to_vec(axes[0]), to_vec(axes[1]), to_vec(axes[2])};
  }

  /// The velocities of those places under this angular velocity.
  [[nodiscard]] MOTE_INLINE BodyAxes spun_by(const Vec3& spin) const {
    return {cross(spin, x), cross(spin, y), cross(spin, z)};
  }

  MOTE_INLINE Vec3 operator()(const Vec3& place) const { return place.x * x + place.y * y + place.z * z; }
};

/// Names a body among those of one fix. Its label is a molecule ID or the like, and may be 0.
struct BodyKey {
  static constexpr AtomId none = 0;
  static constexpr AtomId of(std::int64_t label) { return label > 0 ? label : label - 1; }
  static constexpr std::int64_t label_of(AtomId key) { return key > 0 ? key : key + 1; }
};

/// All that is known of one body. Each rank that owns some of its atoms has a copy with the same bits.
struct RigidBody {
  Vec3 centre = {};  ///< wrapped
  Quaternion orientation = {};
  Vec3 velocity = {};
  Vec3 spin = {};
  Vec3 momentum = {};  ///< angular
  Vec3 moments = {};   ///< about its own axes; in 3d they rise

  Wrench load = {};   ///< from its atoms
  Wrench added = {};  ///< by the fix's own bath and gravity; all of it is effective

  // For the virial, which belongs to both ends of the last step.
  Quaternion earlier_orientation = {};
  std::array<double, 6> centre_virial{};

  double mass = 0;  ///< 0 until it has been formed
  Int3 image = {};
  int held = 0;  ///< a bit for each component of the force, then of the torque, that does not act

  AtomId key = BodyKey::none;
  AtomId first_atom = 0;
  std::int64_t atoms = 0;

  /// Just one rank leads a body, and counts it in sums over bodies.
  bool is_led_here = false;

  [[nodiscard]] MOTE_INLINE Vec3 free_along() const { return free_from(0); }
  [[nodiscard]] MOTE_INLINE Vec3 free_about() const { return free_from(3); }

  /// Of a torque or an angular momentum. A line of points cannot be turned about itself.
  [[nodiscard]] MOTE_INLINE Vec3 turning_part(const Vec3& torque) const {
    if (moments.x > 0) return torque;
    const Vec3 line = BodyAxes::of(orientation).x;
    return moments.z > 0 ? torque - dot(torque, line) * line : Vec3{};
  }

  [[nodiscard]] MOTE_INLINE bool is_unhindered() const { return held == 0 && moments.x > 0; }

  /// What moves it, of a force and a torque.
  [[nodiscard]] MOTE_INLINE Wrench effective(const Wrench& given) const {
    if (held == 0) return {given.force, turning_part(given.torque)};
    return {times(free_along(), given.force), times(free_about(), turning_part(given.torque))};
  }

  [[nodiscard]] MOTE_INLINE int rotational_freedoms() const {
    const int axes = (moments.x > 0 ? 1 : 0) + (moments.y > 0 ? 1 : 0) + (moments.z > 0 ? 1 : 0);
    const auto free = static_cast<int>(squared(free_about()));
    return free < axes ? free : axes;
  }

  /// Calls visit(number) for all that a restart file holds. The order is part of its format.
  template <class Visit>
  void for_each_number(const Visit& visit) {
    for (Vec3* vector : {&centre, &velocity, &spin, &momentum, &moments, &load.force, &load.torque,
                         &added.force, &added.torque}) {
      for (int axis = 0; axis < 3; ++axis) visit((*vector)[axis]);
    }
    for (Quaternion* q : {&orientation, &earlier_orientation}) {
      for (double* part : {&q->w, &q->x, &q->y, &q->z}) visit(*part);
    }
    for (double& part : centre_virial) visit(part);
    visit(mass);
    for (int* number : {&image.x, &image.y, &image.z, &held}) visit(*number);
    for (std::int64_t* number : {&key, &first_atom, &atoms}) visit(*number);
  }

 private:
  [[nodiscard]] MOTE_INLINE Vec3 free_from(int bit) const {
    const auto flag = [&](int k) { return (held >> (bit + k) & 1) == 0 ? 1.0 : 0.0; };
    return {flag(0), flag(1), flag(2)};
  }
};

}  // namespace mote
