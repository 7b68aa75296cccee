#include "potential/link_shapes.h"

namespace mote {
namespace {

struct QuarticAngle {
  static Syntax coefficients() {
    return Syntax(
        "The energy K2 d^2 + K3 d^3 + K4 d^4, with d = theta - theta0 in radians.",
        {arg::real("theta0").means("in degrees"), arg::real("K2"), arg::real("K3"), arg::real("K4")});
  }

  template <class Real>
  struct Parameters {
    Quartic<Real> energy;
    Real rest_angle;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {{0, 0, c["K2"], c["K3"], c["K4"]}, c["theta0"] * degree};
  }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Direction<Real> theta = bend_with(cosine);
    return angle_term(theta, p.energy.at(theta.angle() - p.rest_angle));
  }
};

const bool angle_quartic_registered = register_angle<QuarticAngle>("quartic");

}  // namespace
}  // namespace mote
