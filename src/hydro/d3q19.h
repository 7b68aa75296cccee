// The D3Q19 lattice and its collision, in lattice units: the spacing, the step and the mean density are 1.
// Populations are kept as their excess over the fluid at rest, which keeps all digits for slow flows.
#pragma once

#include <algorithm>
#include <array>
#include <numbers>
#include <utility>

#include "KOKKOS/triple.h"

namespace mote::d3q19 {

inline constexpr int directions = 19;
inline constexpr int noisy_modes = 15;

/// Beyond it, errors from compression reach 10%.
inline constexpr double highest_mach = 0.3;

// After the one at rest, the directions come in opposite pairs: along each axis k, then for each k along the
// sum and along the difference of axes k and k + 1.

MOTE_INLINE constexpr int opposite(int q) { return q == 0 ? 0 : (q % 2 == 1 ? q + 1 : q - 1); }
MOTE_INLINE constexpr bool is_along_axis(int q) { return q <= 6; }
MOTE_INLINE constexpr double weight(int q) {
  return q == 0 ? 1.0 / 3 : (is_along_axis(q) ? 1.0 / 18 : 1.0 / 36);
}

MOTE_INLINE Int3 velocity(int q) {
  Int3 c;
  if (q == 0) return c;
  const int pair = (q - 1) / 2;
  const int sign = q % 2 == 1 ? 1 : -1;
  const int axis = pair < 3 ? pair : (pair - 3) / 2;
  c[axis] = sign;
  if (pair >= 3) c[(axis + 1) % 3] = pair % 2 == 1 ? sign : -sign;
  return c;
}

template <class Real>
using Populations = std::array<Real, directions>;

// Compilers do not unroll loops of this length by themselves, and the populations then stay out of the
// registers.

template <class Real, int... q>
MOTE_INLINE Populations<Real> load(const Populations<double*>& arrays, int index,
                                   std::integer_sequence<int, q...> /*all*/) {
  return {load_as<Real>(arrays[q] + index)...};
}

template <class Real, int... q>
MOTE_INLINE void store_reversed(const Populations<double*>& arrays, int index, const Populations<Real>& f,
                                std::integer_sequence<int, q...> /*all*/) {
  (store_at(arrays[q] + index, f[opposite(q)]), ...);
}

using AllDirections = std::make_integer_sequence<int, directions>;

/// Duenweg, Schiller and Ladd's moments, which are orthogonal under the weights. Each is named by its
/// polynomial.
template <class Real>
struct Modes {
  Real excess_density;
  std::array<Real, 3> momentum;
  Real bulk;                       // c^2 - 1
  std::array<Real, 5> shear;       // 3 cx^2 - c^2, cy^2 - cz^2, cx cy, cy cz, cz cx
  std::array<Real, 6> odd_ghost;   // (3 c^2 - 5) c, and (cy^2 - cz^2) cx with its cyclic forms
  std::array<Real, 3> even_ghost;  // 3 c^4 - 6 c^2 + 1, and 2 c^2 - 3 times the first two of shear
};

/// The weighted sum of each polynomial's square.
MOTE_INLINE constexpr Modes<double> norms() {
  return {1,
          {1. / 3, 1. / 3, 1. / 3},
          2. / 3,
          {4. / 3, 4. / 9, 1. / 9, 1. / 9, 1. / 9},
          {2. / 3, 2. / 3, 2. / 3, 2. / 9, 2. / 9, 2. / 9},
          {2, 4. / 3, 4. / 9}};
}

template <class Real>
MOTE_INLINE Modes<Real> modes_of(const Populations<Real>& f) {
  std::array<Real, 9> sum;
  std::array<Real, 9> difference;
  for (int pair = 0; pair < 9; ++pair) {
    sum[pair] = f[1 + 2 * pair] + f[2 + 2 * pair];
    difference[pair] = f[1 + 2 * pair] - f[2 + 2 * pair];
  }
  Modes<Real> m;
  std::array<Real, 3> plane;
  for (int k = 0; k < 3; ++k) {
    const int before = (k + 2) % 3;
    plane[k] = sum[3 + 2 * k] + sum[4 + 2 * k];
    const Real as_first = difference[3 + 2 * k] + difference[4 + 2 * k];
    const Real as_second = difference[3 + 2 * before] - difference[4 + 2 * before];
    m.momentum[k] = difference[k] + (as_first + as_second);
    m.shear[2 + k] = sum[3 + 2 * k] - sum[4 + 2 * k];
    m.odd_ghost[k] = mul_add(Real(-2), difference[k], as_first + as_second);
    m.odd_ghost[3 + k] = as_first - as_second;
  }
  const Real axial = sum[0] + (sum[1] + sum[2]);
  const Real diagonal = plane[1] + (plane[0] + plane[2]);
  m.excess_density = (f[0] + diagonal) + axial;
  m.bulk = diagonal - f[0];
  m.even_ghost[0] = mul_add(Real(-2), axial, f[0] + diagonal);
  const std::array<Real, 2> of_axes{mul_add(Real(2), sum[0], -(sum[1] + sum[2])), sum[1] - sum[2]};
  const std::array<Real, 2> of_planes{mul_add(Real(-2), plane[1], plane[0] + plane[2]), plane[0] - plane[2]};
  for (int k = 0; k < 2; ++k) {
    m.shear[k] = of_planes[k] + of_axes[k];
    m.even_ghost[1 + k] = of_planes[k] - of_axes[k];
  }
  return m;
}

template <class Real>
MOTE_INLINE Populations<Real> populations_of(const Modes<Real>& m) {
  // Each mode over its norm, times the weight of a diagonal; that of an axis is twice as much.
  constexpr Modes<double> b = norms();
  const auto share = [](const Real& mode, double norm) { return (1 / (36 * norm)) * mode; };
  const Real mass = share(m.excess_density, 1);
  const Real bulk = share(m.bulk, b.bulk);
  const Real fourth = share(m.even_ghost[0], b.even_ghost[0]);
  std::array<Real, 2> of_axes;
  std::array<Real, 2> of_planes;
  for (int k = 0; k < 2; ++k) {
    of_axes[k] = share(m.shear[k] - m.even_ghost[1 + k], b.shear[k] / 2);
    of_planes[k] = share(m.shear[k] + m.even_ghost[1 + k], b.shear[k]);
  }
  const Real axial = mul_add(Real(-4), fourth, mass + mass);
  const Real diagonal = (mass + fourth) + bulk;
  const std::array<Real, 3> axis_even{mul_add(Real(2), of_axes[0], axial), (axial - of_axes[0]) + of_axes[1],
                                      (axial - of_axes[0]) - of_axes[1]};
  const std::array<Real, 3> plane_even{(diagonal + of_planes[0]) + of_planes[1],
                                       mul_add(Real(-2), of_planes[0], diagonal),
                                       (diagonal + of_planes[0]) - of_planes[1]};

  Populations<Real> f;
  const auto set_pair = [&](int pair, const Real& even, const Real& odd) {
    f[1 + 2 * pair] = even + odd;
    f[2 + 2 * pair] = even - odd;
  };
  f[0] = 12.0 * ((mass + fourth) - bulk);
  std::array<Real, 3> as_first;
  std::array<Real, 3> as_second;
  for (int k = 0; k < 3; ++k) {
    const Real flow = share(m.momentum[k], b.momentum[k]);
    const Real heat = share(m.odd_ghost[k], b.odd_ghost[k]);
    const Real skew = share(m.odd_ghost[3 + k], b.odd_ghost[3 + k]);
    set_pair(k, axis_even[k], mul_add(Real(-4), heat, flow + flow));
    as_first[k] = (flow + heat) + skew;
    as_second[k] = (flow + heat) - skew;
  }
  for (int k = 0; k < 3; ++k) {
    const Real shear = share(m.shear[2 + k], b.shear[2 + k]);
    set_pair(3 + 2 * k, plane_even[k] + shear, as_first[k] + as_second[(k + 1) % 3]);
    set_pair(4 + 2 * k, plane_even[k] - shear, as_first[k] - as_second[(k + 1) % 3]);
  }
  return f;
}

/// The bulk and shear modes of the symmetric tensor (a b + b a) / 2.
template <class Real>
MOTE_INLINE std::array<Real, 6> stress_modes(const Triple<Real>& a, const Triple<Real>& b) {
  const Real xx = a.x * b.x;
  const Real yy = a.y * b.y;
  const Real zz = a.z * b.z;
  return {xx + (yy + zz),
          mul_add(Real(2), xx, -(yy + zz)),
          yy - zz,
          0.5 * mul_add(a.x, b.y, a.y * b.x),
          0.5 * mul_add(a.y, b.z, a.z * b.y),
          0.5 * mul_add(a.z, b.x, a.x * b.z)};
}

/// The factors by which a collision multiplies the modes' distances from equilibrium.
struct Relaxation {
  double shear = 0;
  double bulk = 0;

  static Relaxation for_viscosities(double kinematic, double kinematic_bulk) {
    return {(6 * kinematic - 1) / (6 * kinematic + 1), (9 * kinematic_bulk - 1) / (9 * kinematic_bulk + 1)};
  }

  /// With this one, a wall that bounces populations back lies half-way between two nodes at any viscosity.
  [[nodiscard]] MOTE_INLINE double odd() const { return -(7 * shear + 1) / (shear + 7); }
};

/// What a collision is, on all nodes alike.
struct Collision {
  Relaxation relaxation;
  double odd_relaxation = 0;
  Vec3 acceleration;

  /// The square of a speed that is beyond the highest Mach number, whatever the noise adds.
  double fast_speed2 = 1;

  /// For random numbers of unit variance, in the order bulk, shear, odd and even ghosts.
  std::array<double, noisy_modes> noise{};

  Collision() = default;
  Collision(const Relaxation& factors, double kt) : relaxation(factors), odd_relaxation(factors.odd()) {
    fast_speed2 = std::min(std::pow(highest_mach / std::numbers::sqrt3 + 8 * sqrt(kt), 2), 1.0);
    int next = 0;
    const auto add = [&](double norm, double kept) {
      noise[next++] = sqrt(3 * kt * norm * (1 - kept * kept));
    };
    constexpr Modes<double> b = norms();
    add(b.bulk, factors.bulk);
    for (const double norm : b.shear) add(norm, factors.shear);
    for (const double norm : b.odd_ghost) add(norm, odd_relaxation);
    for (const double norm : b.even_ghost) add(norm, factors.shear);
  }

  /// Relaxes the modes, and adds a momentum. Returns the square of the velocity, which includes half of that.
  template <class Real>
  MOTE_INLINE Real relax(Modes<Real>& m, const Triple<Real>& impulse) const {
    const Real density = m.excess_density + 1.0;
    const Triple<Real> push{mul_add(density, Real(acceleration.x), impulse.x),
                            mul_add(density, Real(acceleration.y), impulse.y),
                            mul_add(density, Real(acceleration.z), impulse.z)};
    const Triple<Real> before{m.momentum[0], m.momentum[1], m.momentum[2]};
    const Triple<Real> flow = before + Real(0.5) * push;
    const Triple<Real> u = (1.0 / density) * flow;

    // The equilibrium u j counts with 1 - kept, and the second-order term of the force u F with 1 + kept.
    const auto source = [&](double kept) {
      return Triple<Real>{mul_add(Real(1 - kept), flow.x, (1 + kept) * push.x),
                          mul_add(Real(1 - kept), flow.y, (1 + kept) * push.y),
                          mul_add(Real(1 - kept), flow.z, (1 + kept) * push.z)};
    };
    const Real shear = relaxation.shear;
    const std::array<Real, 6> gained = stress_modes(u, source(relaxation.shear));
    m.bulk = mul_add(Real(relaxation.bulk), m.bulk, dot(u, source(relaxation.bulk)));
    for (int k = 0; k < 5; ++k) m.shear[k] = mul_add(shear, m.shear[k], gained[1 + k]);
    for (Real& mode : m.odd_ghost) mode = odd_relaxation * mode;
    for (Real& mode : m.even_ghost) mode = shear * mode;
    m.momentum = {before.x + push.x, before.y + push.y, before.z + push.z};
    return dot(u, u);
  }

  /// Each mode takes one byte of Philox's words. Only the mean and the variance of such noise matter, and
  /// those are exact.
  template <class Real, class Word>
  MOTE_INLINE void add_noise(Modes<Real>& m, const std::array<Word, 4>& words) const {
    const Real strength = sqrt((m.excess_density + 1.0) * (12.0 / (256 * 256 - 1)));
    const auto add = [&](Real& mode, int k) {
      mode = mul_add(noise[k] * strength, words[k / 4].centred_byte(k % 4), mode);
    };
    add(m.bulk, 0);
    for (int k = 0; k < 5; ++k) add(m.shear[k], 1 + k);
    for (int k = 0; k < 6; ++k) add(m.odd_ghost[k], 6 + k);
    for (int k = 0; k < 3; ++k) add(m.even_ghost[k], 12 + k);
  }
};

}  // namespace mote::d3q19
