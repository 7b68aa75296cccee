#include "potential/lepton_links.h"

namespace mote {
namespace {

struct LeptonAngle : LeptonLink {
  static constexpr std::string_view argument = "theta";

  static Syntax settings() { return offset_settings(); }
  static Syntax coefficients() {
    return Syntax("The energy is a formula of theta, which stands for the angle minus theta0, in radians.",
                  {arg::real("theta0").means("in degrees"), arg::word("formula")});
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["table address"], c["theta0"] * degree};
  }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Direction<Real> theta = bend_with(cosine);
    return angle_term(theta, run_lepton(p.program, theta.angle() - p.origin));
  }
};

const bool angle_lepton_registered = register_angle<LeptonAngle, LeptonLinks>("lepton");

}  // namespace
}  // namespace mote
