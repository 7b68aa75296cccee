// How a body turns while no torque acts. Its angular momentum is in the box's axes, and stays the same.
#pragma once

#include "core/quaternion.h"

namespace mote {

/// An orientation, and the angular velocity in the box's axes with which it was reached.
struct Tumble {
  Quaternion orientation;
  Vec3 spin;
};

/// A body's own axes are its principal ones. It does not turn about one whose moment is 0.
class FreeRotor {
 public:
  MOTE_INLINE FreeRotor(const Vec3& momentum, const Vec3& moments)
      : momentum_(momentum), moments_{endless_if_0(moments.x), endless_if_0(moments.y), endless_if_0(moments.z)} {}

  [[nodiscard]] MOTE_INLINE Vec3 spin_at(const Quaternion& orientation) const {
    return orientation.rotate(own_spin_at(orientation));
  }

  /// Richardson's extrapolation from one Euler step and from two of half the length.
  [[nodiscard]] MOTE_INLINE Tumble extrapolated(const Quaternion& start, double time) const {
    const Vec3 first_spin = own_spin_at(start);
    const Quaternion middle = euler_step(start, first_spin, time / 2);
    const Vec3 middle_spin = own_spin_at(middle);
    return {normalized(2 * euler_step(middle, middle_spin, time / 2) + -1 * euler_step(start, first_spin, time)),
            middle.rotate(middle_spin)};
  }

  /// The symplectic splitting of Miller and others (2002), into turns about one axis at a time.
  [[nodiscard]] MOTE_INLINE Tumble split(Quaternion orientation, double time) const {
    for (int stage = -2; stage <= 2; ++stage) {
      const int axis = stage < 0 ? -stage : stage;
      orientation = turned_about(axis, orientation, (stage == 0 ? time : time / 2) / moments_[axis]);
    }
    return at(orientation);
  }

  /// A symplectic splitting that is exact if the last two moments are equal, however fast the body spins
  /// about its first axis.
  [[nodiscard]] MOTE_INLINE Tumble precessed(Quaternion orientation, double time) const {
    const double asymmetry = 0.5 * time * (1 / moments_.z - 1 / moments_.y);
    orientation = turned_about(2, orientation, asymmetry);
    orientation = turned_about(0, orientation, time * (1 / moments_.x - 1 / moments_.y));
    return at(turned_about(2, Quaternion::about((time / moments_.y) * momentum_) * orientation, asymmetry));
  }

 private:
  MOTE_INLINE static double endless_if_0(double moment) { return moment > 0 ? moment : HUGE_VAL; }

  MOTE_INLINE static Quaternion euler_step(const Quaternion& from, const Vec3& own_spin, double time) {
    return normalized(from + (0.5 * time) * (from * Quaternion{0, own_spin.x, own_spin.y, own_spin.z}));
  }

  [[nodiscard]] MOTE_INLINE Vec3 own_spin_at(const Quaternion& orientation) const {
    return over(orientation.rotate_back(momentum_), moments_);
  }

  [[nodiscard]] MOTE_INLINE Quaternion turned_about(int axis, const Quaternion& from,
                                                    double angle_per_momentum) const {
    Vec3 turn;
    turn[axis] = angle_per_momentum * from.rotate_back(momentum_)[axis];
    return from * Quaternion::about(turn);
  }

  [[nodiscard]] MOTE_INLINE Tumble at(const Quaternion& rough) const {
    const Quaternion orientation = normalized(rough);
    return {orientation, spin_at(orientation)};
  }

  Vec3 momentum_;
  Vec3 moments_;
};

}  // namespace mote
