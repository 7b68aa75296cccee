#include <numbers>

#include "potential/bonded_potential.h"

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

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["K"], c["theta0"] * std::numbers::pi / 180};
  }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    // A straight angle has no direction to bend in, so the force fades out within this sine, as in LAMMPS.
    constexpr double smallest_sine = 0.001;
    const Real sine = sqrt(1.0 - cosine * cosine);
    const Real bend = acos(cosine) - p.rest_angle;
    return {p.stiffness * bend * bend,
            -2.0 * p.stiffness * bend / select(sine < smallest_sine, smallest_sine, sine)};
  }
};

const bool harmonic_angle_registered = register_angle<HarmonicAngle>("harmonic");

}  // namespace
}  // namespace mote
