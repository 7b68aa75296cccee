#pragma once

#include "KOKKOS/elementary.h"
#include "potential/pair_potential.h"

namespace mote {

inline Parameter screening() { return arg::real("kappa").at_least(0).means("the inverse screening length"); }

/// amplitude exp(-kappa r) / r
template <class Real>
MOTE_INLINE Term<Real> screened_coulomb(Real r2, Real amplitude, Real kappa) {
  const Real r = sqrt(r2);
  const Real inverse = 1.0 / r;
  const Real energy = amplitude * inverse * exponential(-kappa * r);
  return {energy, energy * (kappa + inverse) * inverse};
}

struct OnlyCharges {
  static Syntax coefficients() { return Syntax("", {own_cutoff()}); }

  template <class Real>
  struct Parameters {
    Real unused;
  };

  static Parameters<double> parameters(const Coefficients& /*c*/) { return {0}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real /*r2*/, const Parameters<Real>& /*p*/) {
    return {0.0, 0.0};
  }

  static bool interacts(const Coefficients& /*c*/) { return false; }
  static Coefficients mix(const Coefficients& /*a*/, const Coefficients& /*b*/, Mixer /*mixer*/) {
    return {};
  }
};

/// Adds a cut-off Coulomb term, bare or screened, to the potential Base. Its syntax is left to the style.
template <class Base, bool screened>
struct WithCoulomb : Base {
  template <class Real>
  struct Parameters {
    Real strength;
    Real kappa;
    Real coulomb_cutoff2;
    typename Base::template Parameters<Real> base;
  };

  static double coulomb_cutoff(const Coefficients& c) {
    return c[c.has("coulomb_cutoff") ? "coulomb_cutoff" : "cutoff"];
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["coulomb_constant"], screened ? c["kappa"] : 0, std::pow(coulomb_cutoff(c), 2),
            Base::parameters(c)};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    return Base::evaluate(r2, p.base);
  }

  template <class Real>
  MOTE_INLINE static Term<Real> coulomb(Real r2, const Parameters<Real>& p) {
    Term<Real> term;
    if constexpr (screened) {
      term = screened_coulomb(r2, p.strength, p.kappa);
    } else {
      const Real inverse2 = 1.0 / r2;
      term.energy = p.strength * sqrt(inverse2);
      term.force_over_r = term.energy * inverse2;
    }
    const auto inside = r2 < p.coulomb_cutoff2;
    return {only_if(inside, term.energy), only_if(inside, term.force_over_r)};
  }
};

/// Adds Coulomb's law, less what kspace_style adds.
template <class Base>
struct WithEwaldSum : WithCoulomb<Base, false> {
  static constexpr bool is_long_ranged = true;
};

}  // namespace mote
