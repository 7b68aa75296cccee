#pragma once

#include "potential/pair_potential.h"

namespace mote {

/// The potential Base, less its tangent at the cutoff, so that energy and force both end at 0.
template <class Base>
struct WithShiftedForce {
  static Syntax coefficients() { return Base::coefficients(); }

  template <class Real>
  struct Parameters {
    typename Base::template Parameters<Real> base;
    Real cutoff;
    Real last_energy;
    Real last_force;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double cutoff = c["cutoff"];
    const Term<double> last = Base::evaluate(cutoff * cutoff, Base::parameters(c));
    return {Base::parameters(c), cutoff, last.energy, last.force_over_r * cutoff};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Term<Real> plain = Base::evaluate(r2, p.base);
    return {plain.energy - p.last_energy + (r - p.cutoff) * p.last_force,
            plain.force_over_r - p.last_force / r};
  }

  static constexpr auto interacts = &Base::interacts;
  static constexpr bool is_never_shifted = true;
};

}  // namespace mote
