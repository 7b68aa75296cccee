// Potentials that are the difference of two powers of the distance.
#pragma once

#include "KOKKOS/elementary.h"
#include "potential/lennard_jones.h"

namespace mote {

/// E = repulsion (length / r)^n - attraction (length / r)^m
template <class Real>
struct PowerLaws {
  Real repulsion;
  Real attraction;
  Real length2;
  Real n;
  Real m;

  /// Given the two powers of length / r.
  [[nodiscard]] MOTE_INLINE Term<Real> from_powers(Real to_the_n, Real to_the_m, Real inverse2) const {
    const Real outwards = repulsion * to_the_n;
    const Real inwards = attraction * to_the_m;
    return {outwards - inwards, (n * outwards - m * inwards) * inverse2};
  }

  /// For any exponents.
  [[nodiscard]] MOTE_INLINE Term<Real> at(Real r2) const {
    const Real inverse2 = 1.0 / r2;
    const Real log_ratio = 0.5 * logarithm(length2 * inverse2);
    return from_powers(exponential(n * log_ratio), exponential(m * log_ratio), inverse2);
  }
};

inline void require_distinct_exponents(double n, double m) {
  if (n == m) fail("both exponents of a pair potential are {:g}; make the repulsive one the larger", n);
}

/// Those that pass through 0 at sigma, and have the depth epsilon.
inline PowerLaws<double> mie_laws(const Coefficients& c, double n, double m) {
  require_distinct_exponents(n, m);
  const double strength = c["epsilon"] * n / (n - m) * std::pow(n / m, m / (n - m));
  return {strength, strength, c["sigma"] * c["sigma"], n, m};
}

inline TailCorrection tail_of(const PowerLaws<double>& laws, double cutoff) {
  if (std::min(laws.n, laws.m) <= 3) {
    fail("the tail of a potential in r^-{:g} is infinite; use 'pair_modify tail no'",
         std::min(laws.n, laws.m));
  }
  const auto integral = [&](double strength, double power) {
    return 4 * std::numbers::pi * strength * std::pow(sqrt(laws.length2) / cutoff, power) *
           std::pow(cutoff, 3) / (power - 3);
  };
  const double outwards = integral(laws.repulsion, laws.n);
  const double inwards = integral(laws.attraction, laws.m);
  return {outwards - inwards, (laws.n * outwards - laws.m * inwards) / 3};
}

}  // namespace mote
