#pragma once

#include "KOKKOS/elementary.h"
#include "potential/pair_potential.h"

namespace mote {

/// E = D0 [exp(-2 alpha (r - r0)) - 2 exp(-alpha (r - r0))]
struct Morse {
  static Syntax settings() {
    return Syntax("The Morse potential. It has no mixing rule.", {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("D0"), arg::real("alpha").above(0), arg::real("r0"), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real depth;
    Real alpha;
    Real minimum;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["D0"], c["alpha"], c["r0"]}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real decay = exponential(p.alpha * (p.minimum - r));
    return {p.depth * decay * (decay - 2.0), 2.0 * p.depth * p.alpha * decay * (decay - 1.0) / r};
  }

  static bool interacts(const Coefficients& c) { return c["D0"] != 0; }
};

}  // namespace mote
