// Elementary functions for potentials. The C library's would run lane by lane; these are the same arithmetic
// for a double and for a pack, and are right to a few units in the last place.
#pragma once

#include <numbers>

#include "KOKKOS/simd.h"

namespace mote {

/// The sum of x^k / (first + stride k)! for k < terms, by Horner's rule.
template <int first, int stride, int terms, class Real>
MOTE_INLINE Real factorial_series(Real x) {
  constexpr auto coefficients = [] {
    std::array<double, terms> inverse{};
    for (int k = 0; k < terms; ++k) {
      double factorial = 1;
      for (int n = 2; n <= first + stride * k; ++n) factorial *= n;
      inverse[k] = 1 / factorial;
    }
    return inverse;
  }();
  Real sum = coefficients[terms - 1];
  for (int k = terms - 2; k >= 0; --k) sum = mul_add(sum, x, Real(coefficients[k]));
  return sum;
}

/// e^x, held between e^-700 and e^700.
template <class Real>
MOTE_INLINE Real exponential(Real x) {
  // NOLINTNEXTLINE(modernize-use-std-numbers): so short that its product with k is exact
  constexpr double ln2_high = 0x1.62e42feep-1;
  constexpr double ln2_low = 0x1.a39ef35793c76p-33;
  x = select(x < -700.0, -700.0, select(x > 700.0, 700.0, x));
  const Real shifted = mul_add(x, Real(std::numbers::log2e), Real(integer_shift));
  const Real k = shifted - integer_shift;
  const Real rest = mul_add(k, Real(-ln2_low), mul_add(k, Real(-ln2_high), x));
  return factorial_series<0, 1, 14>(rest) * two_to_the_shifted(shifted);
}

/// For 2^-33 <= x <= 1, and right to 1e-12, which suits 32-bit noise.
template <class Real>
MOTE_INLINE Real noise_logarithm(Real x) {
  Real doublings = 0.0;
  for (const int bits : std::array{16, 8, 4, 2, 2, 1}) {
    const auto factor = static_cast<double>(1U << bits);
    const auto is_small = x < std::numbers::sqrt2 / factor;
    x = select(is_small, x * factor, x);
    doublings = doublings + only_if(is_small, Real(bits));
  }
  const Real z = (x - 1.0) / (x + 1.0);
  Real series = 2.0 / 13;
  for (int k = 11; k > 0; k -= 2) series = mul_add(series, z * z, Real(2.0 / k));
  return mul_add(series, z, -std::numbers::ln2 * doublings);
}

// For |x| <= pi / 2.

template <class Real>
MOTE_INLINE Real small_cosine(Real x) {
  return factorial_series<0, 2, 11>(-(x * x));
}

template <class Real>
MOTE_INLINE Real small_sine(Real x) {
  return x * factorial_series<1, 2, 11>(-(x * x));
}

}  // namespace mote
