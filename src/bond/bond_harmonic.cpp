#include "potential/bonded_potential.h"

namespace mote {
namespace {

/// E = K (r - r0)^2
struct HarmonicBond {
  static Syntax coefficients() {
    return Syntax("A spring with energy K (r - r0)^2.", {arg::real("K"), arg::real("r0").at_least(0)});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real rest_length;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["K"], c["r0"]}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real stretch = r - p.rest_length;
    return {p.stiffness * stretch * stretch, only_if(r > 0.0, -2.0 * p.stiffness * stretch / r)};
  }
};

const bool harmonic_bond_registered = register_bond<HarmonicBond>("harmonic");

}  // namespace
}  // namespace mote
