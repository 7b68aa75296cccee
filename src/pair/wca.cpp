#include "potential/lennard_jones.h"

namespace mote {
namespace {

/// The repulsive part of Lennard-Jones, raised so that it ends at zero (Weeks, Chandler and Andersen).
struct WeeksChandlerAndersen {
  static Syntax settings() {
    return Syntax("Lennard-Jones, cut off at its minimum and shifted to zero there.");
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("epsilon").at_least(0), arg::real("sigma").at_least(0)});
  }

  template <class Real>
  struct Parameters {
    LennardJones::Parameters<Real> lj;
    Real epsilon;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {LennardJones::parameters(c), c["epsilon"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Term<Real> lj = LennardJones::evaluate(r2, p.lj);
    return {lj.energy + p.epsilon, lj.force_over_r};
  }

  static double cutoff(const Coefficients& c) { return std::pow(2.0, 1.0 / 6) * c["sigma"]; }
  static constexpr auto interacts = &LennardJones::interacts;
  static constexpr auto mix = &LennardJones::mix;
};

const bool wca_registered = register_pair<WeeksChandlerAndersen>("wca");

}  // namespace
}  // namespace mote
