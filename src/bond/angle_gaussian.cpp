#include "potential/gaussian_peaks.h"
#include "potential/link_angles.h"

namespace mote {
namespace {

struct GaussianAngle : GaussianPeaks {
  static Syntax coefficients() { return syntax("angles, with each w in radians and each theta in degrees"); }
  static RepeatedTerms terms() { return terms_around("theta"); }
  static std::vector<double> table(const Coefficients& c) { return peaks(c, "theta", degree); }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Direction<Real> theta = bend_with(cosine);
    return angle_term(theta, at(theta.angle(), p));
  }
};

const bool angle_gaussian_registered = register_angle<GaussianAngle>("gaussian");

}  // namespace
}  // namespace mote
