#include "potential/lennard_jones.h"

namespace mote {
namespace {

/// Lennard-Jones up to its inflection point, then the cubic that takes energy and force to zero together.
struct CubicLennardJones {
  static Syntax settings() { return Syntax("Lennard-Jones, ended smoothly by a cubic at 1.737 sigma."); }
  static Syntax coefficients() { return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0)}); }

  template <class Real>
  struct Parameters {
    LennardJones::Parameters<Real> lj;
    Real inflection;
    Real energy_there;
    Real slope_there;
    Real third_derivative;  // its negative
  };

  static double inflection(const Coefficients& c) { return std::pow(26.0 / 7, 1.0 / 6) * c["sigma"]; }
  static double cutoff(const Coefficients& c) { return 67.0 / 48 * inflection(c); }

  static Parameters<double> parameters(const Coefficients& c) {
    const double r = inflection(c);
    const Term<double> there = LennardJones::evaluate(r * r, LennardJones::parameters(c));
    const double slope = -there.force_over_r * r;
    return {LennardJones::parameters(c), r, there.energy, slope, 2 * slope / std::pow(cutoff(c) - r, 2)};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Term<Real> lj = LennardJones::evaluate(r2, p.lj);
    const Real r = sqrt(r2);
    const Real beyond = r - p.inflection;
    const Real bend = p.third_derivative * beyond * beyond;
    const auto is_cubic = beyond > 0.0;
    return {select(is_cubic, p.energy_there + beyond * (p.slope_there - bend * (1.0 / 6)), lj.energy),
            select(is_cubic, (0.5 * bend - p.slope_there) / r, lj.force_over_r)};
  }

  static constexpr auto interacts = &LennardJones::interacts;
  static constexpr auto mix = &LennardJones::mix;
};

const bool lj_cubic_registered = register_pair<CubicLennardJones>("lj/cubic");

}  // namespace
}  // namespace mote
