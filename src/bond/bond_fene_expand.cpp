#include "potential/fene.h"

namespace mote {
namespace {

/// bond_style fene, of r - Delta.
struct ExpandedFeneBond {
  static Syntax coefficients() {
    return Syntax("The fene bond with r - Delta in the place of r.",
                  {arg::real("K").at_least(0), arg::real("R0").above(0), arg::real("epsilon").at_least(0),
                   arg::real("sigma").at_least(0), arg::real("shift").means("Delta")});
  }

  template <class Real>
  struct Parameters {
    FeneBond::Parameters<Real> fene;
    Real shift;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {FeneBond::parameters(c), c["shift"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real gap = r - p.shift;
    const Term<Real> term = FeneBond::evaluate(gap * gap, p.fene);
    return {term.energy, only_if(r > 0.0, term.force_over_r * gap / r)};
  }

  static double rest_length(const Coefficients& c) { return FeneBond::rest_length(c) + c["shift"]; }

  static BondLimits limits(const Coefficients& c) {
    const BondLimits plain = FeneBond::limits(c);
    return {plain.clamped + c["shift"], plain.overstretched + c["shift"], plain.broken + c["shift"]};
  }
};

const bool bond_fene_expand_registered = register_bond<ExpandedFeneBond>("fene/expand");

}  // namespace
}  // namespace mote
