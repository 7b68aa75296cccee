#include "potential/bonded_potential.h"
#include "potential/link_angles.h"

namespace mote {
namespace {

struct HarmonicImproper {
  static Syntax coefficients() {
    return Syntax("The energy K (|phi| - chi0)^2.",
                  {arg::real("K").means("energy per radian squared"), arg::real("chi0").means("in degrees")});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real rest_angle;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["K"], c["chi0"] * degree}; }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    const Direction<Real> chi{cosine, magnitude(sine)};
    const Real twist = chi.angle() - p.rest_angle;
    return {p.stiffness * twist * twist, -sine * chi.per_cosine(2.0 * p.stiffness * twist)};
  }
};

const bool improper_harmonic_registered = register_improper<HarmonicImproper>("harmonic");

}  // namespace
}  // namespace mote
