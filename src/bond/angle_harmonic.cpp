#include "potential/bonded_potential.h"
#include "potential/link_angles.h"

namespace mote {
namespace {

/// E = K (theta - theta0)^2
struct HarmonicAngle {
  static Syntax coefficients() {
    return Syntax(
        "A spring with energy K (theta - theta0)^2.",
        {arg::real("K").means("energy per radian squared"), arg::real("theta0").means("in degrees")});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real rest_angle;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["K"], c["theta0"] * degree}; }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Direction<Real> theta = bend_with(cosine);
    const Real bend = theta.angle() - p.rest_angle;
    return angle_term(theta, {p.stiffness * bend * bend, 2.0 * p.stiffness * bend});
  }
};

const bool harmonic_angle_registered = register_angle<HarmonicAngle>("harmonic");

}  // namespace
}  // namespace mote
