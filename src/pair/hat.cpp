#include "potential/pair_potential.h"

namespace mote {
namespace {

/// F = Fmax (1 - r / cutoff)
struct Hat {
  static Syntax settings() {
    return Syntax("A force that falls linearly to 0 at the cutoff.", {global_cutoff()});
  }
  static Syntax coefficients() { return Syntax("", {arg::real("Fmax"), own_cutoff()}); }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real cutoff;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["Fmax"] / c["cutoff"], c["cutoff"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real force = p.stiffness * (p.cutoff - r);
    return {0.5 * force * (p.cutoff - r), only_if(r > 0.0, force / r)};
  }
};

const bool hat_registered = register_pair<Hat>("hat");

}  // namespace
}  // namespace mote
