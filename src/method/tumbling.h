// How a body turns while no torque acts. Its own axes are its principal ones, and its angular momentum, which
// stays the same, is in the box's. It does not turn about an axis whose moment is 0.
#pragma once

#include "KOKKOS/elementary.h"
#include "KOKKOS/triple.h"
#include "core/quaternion.h"

namespace mote {

/// A Quaternion of doubles or of packs.
template <class Real>
struct Turn {
  Real w;
  Triple<Real> vector;

  [[nodiscard]] MOTE_INLINE Real length2() const { return mul_add(w, w, dot(vector, vector)); }
  [[nodiscard]] MOTE_INLINE Turn scaled(Real factor) const { return {factor * w, factor * vector}; }
  [[nodiscard]] MOTE_INLINE Turn normalized() const { return scaled(1.0 / sqrt(length2())); }
  [[nodiscard]] MOTE_INLINE Turn reversed() const { return {-w, vector}; }

  /// `per_length2` allows for one that is not normalized.
  [[nodiscard]] MOTE_INLINE Triple<Real> rotate(const Triple<Real>& a, Real per_length2 = 1.0) const {
    const Triple<Real> across = (2.0 * per_length2) * cross(vector, a);
    return a + w * across + cross(vector, across);
  }

  MOTE_INLINE Turn operator+(const Turn& b) const { return {w + b.w, vector + b.vector}; }
  MOTE_INLINE Turn operator*(const Turn& b) const {
    return {w * b.w - dot(vector, b.vector), w * b.vector + b.w * vector + cross(vector, b.vector)};
  }
};

/// The images of x, y and z.
template <class Real>
MOTE_INLINE std::array<Triple<Real>, 3> axes_of(const Turn<Real>& q) {
  const auto& [x, y, z] = q.vector;
  const Triple<Real> twice = q.vector + q.vector;
  const Triple<Real> by_w = q.w * twice;
  return {Triple<Real>{1.0 - (twice.y * y + twice.z * z), twice.x * y + by_w.z, twice.x * z - by_w.y},
          Triple<Real>{twice.x * y - by_w.z, 1.0 - (twice.x * x + twice.z * z), twice.y * z + by_w.x},
          Triple<Real>{twice.x * z + by_w.y, twice.y * z - by_w.x, 1.0 - (twice.x * x + twice.y * y)}};
}

MOTE_INLINE Turn<double> to_turn(const Quaternion& q) { return {q.w, {q.x, q.y, q.z}}; }

template <class Real>
struct FreeRotor {
  Turn<Real> orientation;
  Triple<Real> own_momentum;
  Triple<Real> per_moment;

  MOTE_INLINE FreeRotor(const Turn<Real>& start, const Triple<Real>& momentum, const Triple<Real>& moments)
      : orientation(start),
        own_momentum(start.reversed().rotate(momentum)),
        per_moment{inverse(moments.x), inverse(moments.y), inverse(moments.z)} {}

  /// The angular velocity, in the box's axes.
  [[nodiscard]] MOTE_INLINE Triple<Real> spin() const { return orientation.rotate(spin_for(own_momentum)); }

  /// Richardson's extrapolation from one Euler step and from two of half the length. Returns the spin in the
  /// middle.
  MOTE_INLINE Triple<Real> extrapolate(Real time) {
    const Turn<Real> first{1.0, (0.25 * time) * spin_for(own_momentum)};
    const Real per_length2 = 1.0 / first.length2();
    const Triple<Real> middle_spin = spin_for(first.reversed().rotate(own_momentum, per_length2));
    const Turn<Real> halves = first * Turn<Real>{1.0, (0.25 * time) * middle_spin};
    const Turn<Real> whole{1.0, first.vector + first.vector};
    const Triple<Real> spin = orientation.rotate(first.rotate(middle_spin, per_length2));
    // Each is scaled by the other's length, in place of being normalized.
    const Turn<Real> turn =
        halves.scaled(2.0 * sqrt(whole.length2())) + whole.scaled(-sqrt(halves.length2()));
    orientation = (orientation * turn).normalized();
    return spin;
  }

  /// The symplectic splitting of Miller and others (2002), into turns about one axis at a time. Returns the
  /// spin at the end.
  MOTE_INLINE Triple<Real> split(Real time) {
    for (int stage = -2; stage <= 2; ++stage) {
      const Triple<Real> axis{stage == 0 ? 1.0 : 0.0, stage * stage == 1 ? 1.0 : 0.0,
                              stage * stage == 4 ? 1.0 : 0.0};
      const Real half_angle = (stage == 0 ? 0.5 : 0.25) * time * dot(axis, spin_for(own_momentum));
      const Turn<Real> turn{small_cosine<8>(half_angle), small_sine<8>(half_angle) * axis};
      orientation = orientation * turn;
      own_momentum = turn.reversed().rotate(own_momentum);
    }
    orientation = orientation.normalized();
    return spin();
  }

 private:
  MOTE_INLINE static Real inverse(Real moment) { return only_if(moment > 0.0, 1.0 / moment); }

  [[nodiscard]] MOTE_INLINE Triple<Real> spin_for(const Triple<Real>& own) const {
    return {per_moment.x * own.x, per_moment.y * own.y, per_moment.z * own.z};
  }
};

MOTE_INLINE Vec3 spin_of(const Quaternion& orientation, const Vec3& momentum, const Vec3& moments) {
  return to_vec(FreeRotor<double>(to_turn(orientation), to_triple(momentum), to_triple(moments)).spin());
}

/// A symplectic splitting that is exact if the last two moments are equal, however fast the body spins about
/// its first axis. No moment may be 0.
MOTE_INLINE Quaternion precessed(Quaternion orientation, const Vec3& momentum, const Vec3& moments,
                                 double time) {
  const auto turn_about = [&](int axis, double share) {
    Vec3 turn;
    turn[axis] = share * time * (1 / moments[axis] - 1 / moments.y) * orientation.rotate_back(momentum)[axis];
    orientation = orientation * Quaternion::about(turn);
  };
  turn_about(2, 0.5);
  turn_about(0, 1);
  orientation = Quaternion::about((time / moments.y) * momentum) * orientation;
  turn_about(2, 0.5);
  return normalized(orientation);
}

}  // namespace mote
