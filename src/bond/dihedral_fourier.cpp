#include "potential/link_series.h"
#include "potential/link_shapes.h"

namespace mote {
namespace {

struct FourierDihedral : LinkSeries {
  static Syntax coefficients() {
    return Syntax("A sum of m terms K [1 + cos(n phi - d)], with d in degrees.", {number_of_terms("m")});
  }
  static RepeatedTerms terms() { return {{arg::real("K"), multiplicity_parameter(), arg::real("d")}}; }

  static std::vector<double> table(const Coefficients& c) {
    return tabulate<PeriodicTorsion::Parameters>(c["m"], [&](int k) {
      return PeriodicTorsion::with_phase(numbered(c, "K", k), numbered(c, "n", k), numbered(c, "d", k));
    });
  }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    TorsionTerm<Real> sum{0.0, 0.0};
    for_each_term<PeriodicTorsion::Parameters>(
        p, [&](const PeriodicTorsion::Parameters<Real>& own, auto exists) {
          const TorsionTerm<Real> term = PeriodicTorsion::evaluate(cosine, sine, own);
          sum = {sum.energy + only_if(exists, term.energy), sum.slope + only_if(exists, term.slope)};
        });
    return sum;
  }
};

const bool dihedral_fourier_registered = register_dihedral<FourierDihedral>("fourier");

}  // namespace
}  // namespace mote
