// The trigonometry of angles and torsions, with the same arithmetic for a number and for a pack.
#pragma once

#include <numbers>

#include "KOKKOS/link_forces.h"
#include "potential/sloped.h"

namespace mote {

inline constexpr double degree = std::numbers::pi / 180;

template <class Real>
MOTE_INLINE Real magnitude(Real x) {
  return select(x < 0.0, -x, x);
}

/// atan(rise / run), for 0 <= rise <= run. The series is taken about the nearest multiple of pi / 8.
template <class Real>
MOTE_INLINE Real octant_angle(Real rise, Real run) {
  constexpr double pi = std::numbers::pi;
  constexpr int terms = 12;
  const auto is_middle = rise > 0.199 * run;
  const auto is_upper = rise > 0.668 * run;
  const Real tangent = select(is_upper, 1.0, only_if(is_middle, Real(0.41421356237309505)));
  const Real rest = (rise - tangent * run) / (run + tangent * rise);
  Real series = 1.0 / (2 * terms - 1);
  for (int k = 2 * terms - 3; k > 0; k -= 2) series = mul_add(series, -(rest * rest), Real(1.0 / k));
  return mul_add(series, rest, select(is_upper, pi / 4, only_if(is_middle, Real(pi / 8))));
}

/// An angle, by its cosine and sine.
template <class Real>
struct Direction {
  Real cosine;
  Real sine;

  /// From -pi to pi; a right angle if both are 0.
  [[nodiscard]] MOTE_INLINE Real angle() const {
    const Real x = magnitude(cosine);
    const Real y = magnitude(sine);
    const Real small = octant_angle(select(x > y, y, x), select(x > y, x, select(y > 0.0, y, 1.0)));
    const Real acute = select(x > y, small, std::numbers::pi / 2 - small);
    const Real size = select(cosine < 0.0, std::numbers::pi - acute, acute);
    return select(sine < 0.0, -size, size);
  }

  /// From 0 to 2 pi.
  [[nodiscard]] MOTE_INLINE Real positive_angle() const {
    return angle() + only_if(sine < 0.0, Real(2 * std::numbers::pi));
  }

  [[nodiscard]] MOTE_INLINE Direction turned_by(const Direction& other) const {
    return {cosine * other.cosine - sine * other.sine, sine * other.cosine + cosine * other.sine};
  }

  /// For a whole number n >= 0.
  [[nodiscard]] MOTE_INLINE Direction times(Real n) const {
    Direction multiple{select(n > 0.5, cosine, 1.0), only_if(n > 0.5, sine)};
    for (int k = 1; simd::any(n > k + 0.5); ++k) {
      const Direction next = multiple.turned_by(*this);
      multiple = {select(n > k + 0.5, next.cosine, multiple.cosine),
                  select(n > k + 0.5, next.sine, multiple.sine)};
    }
    return multiple;
  }

  /// Turns a derivative by an angle from 0 to pi into one by its cosine. At either end there is no direction
  /// to bend in, so it fades out, as in LAMMPS.
  [[nodiscard]] MOTE_INLINE Real per_cosine(Real per_angle) const {
    constexpr double smallest_sine = 0.001;
    return -per_angle / select(sine < smallest_sine, smallest_sine, sine);
  }
};

inline Direction<double> direction_at(double degrees) {
  return {cos(degrees * degree), sin(degrees * degree)};
}

/// The angle from 0 to pi that has this cosine.
template <class Real>
MOTE_INLINE Direction<Real> bend_with(Real cosine) {
  return {cosine, sqrt((1.0 - cosine) * (1.0 + cosine))};
}

/// From an energy as a function of theta.
template <class Real>
MOTE_INLINE AngleTerm<Real> angle_term(const Direction<Real>& theta, const Sloped<Real>& energy) {
  return {energy.value, theta.per_cosine(energy.slope)};
}

}  // namespace mote
