#include "potential/gaussian_peaks.h"

namespace mote {
namespace {

struct GaussianBond : GaussianPeaks {
  static Syntax coefficients() { return syntax("lengths"); }
  static RepeatedTerms terms() { return terms_around("r"); }
  static std::vector<double> table(const Coefficients& c) { return peaks(c, "r", 1); }
  static double rest_length(const Coefficients& c) { return c["r1"]; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    return bond_term(sqrt(r2), at(sqrt(r2), p));
  }
};

const bool bond_gaussian_registered = register_bond<GaussianBond>("gaussian");

}  // namespace
}  // namespace mote
