#include "potential/link_series.h"

namespace mote {
namespace {

struct NHarmonicDihedral : LinkSeries {
  static Syntax coefficients() {
    return Syntax("The energy A1 + A2 cos phi + ... + An cos^(n-1) phi.", {number_of_terms("n")});
  }
  static RepeatedTerms terms() { return {{arg::real("A")}}; }

  /// What multiplies one power of the cosine.
  template <class Real>
  struct Factors {
    Real in_energy;
    Real in_derivative;
  };

  static std::vector<double> table(const Coefficients& c) {
    return tabulate<Factors>(c["n"], [&](int k) {
      return Factors<double>{numbered(c, "A", k), k < c["n"] ? k * numbered(c, "A", k + 1) : 0};
    });
  }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    Real energy = 0.0;
    Real derivative = 0.0;
    Real power = 1.0;
    for_each_term<Factors>(p, [&](const Factors<Real>& factors, auto exists) {
      energy = energy + only_if(exists, factors.in_energy * power);
      derivative = derivative + only_if(exists, factors.in_derivative * power);
      power = power * cosine;
    });
    return {energy, -sine * derivative};
  }
};

const bool dihedral_nharmonic_registered = register_dihedral<NHarmonicDihedral>("nharmonic");

}  // namespace
}  // namespace mote
