#include "potential/link_table.h"

namespace mote {
namespace {

struct TabulatedBond : LinkTable {
  static Syntax coefficients() { return syntax("lengths"); }
  static BondLimits limits(const Coefficients& c) { return breaking_at(c["high"]); }

  /// For a bond that is shorter than the table begins, the force is NaN, which stops the run.
  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Sloped<Real> energy = at(r, p);
    return bond_term(r, {energy.value, select(r < p.low, NAN, energy.slope)});
  }
};

const bool bond_table_registered = register_bond<TabulatedBond, TabulatedLinks>("table");

}  // namespace
}  // namespace mote
