#include "potential/bonded_potential.h"
#include "potential/link_angles.h"

namespace mote {
namespace {

struct SquaredCosineAngle {
  static Syntax coefficients() {
    return Syntax("The energy K (cos theta - cos theta0)^2.",
                  {arg::real("K"), arg::real("theta0").means("in degrees")});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real rest_cosine;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["K"], cos(c["theta0"] * degree)}; }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Real excess = cosine - p.rest_cosine;
    return {p.stiffness * excess * excess, 2.0 * p.stiffness * excess};
  }
};

const bool angle_cosine_squared_registered = register_angle<SquaredCosineAngle>("cosine/squared");

}  // namespace
}  // namespace mote
