#include "potential/bonded_potential.h"

namespace mote {
namespace {

struct NonlinearBond {
  static Syntax coefficients() {
    return Syntax("The energy epsilon (r - r0)^2 / [lamda^2 - (r - r0)^2].",
                  {arg::real("epsilon"), arg::real("r0").at_least(0),
                   arg::real("lamda").above(0).means("the longest stretch")});
  }

  template <class Real>
  struct Parameters {
    Real epsilon;
    Real rest_length;
    Real longest2;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["epsilon"], c["r0"], c["lamda"] * c["lamda"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real stretch = r - p.rest_length;
    const Real per_slack = 1.0 / (p.longest2 - stretch * stretch);
    const Real pull = p.epsilon * stretch * per_slack;
    return {pull * stretch, only_if(r > 0.0, -2.0 * pull * p.longest2 * per_slack / r)};
  }

  static BondLimits limits(const Coefficients& c) { return breaking_at(c["r0"] + c["lamda"]); }
};

const bool bond_nonlinear_registered = register_bond<NonlinearBond>("nonlinear");

}  // namespace
}  // namespace mote
