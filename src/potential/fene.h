#pragma once

#include "potential/bonded_potential.h"

namespace mote {

/// E = -K R0^2 ln[1 - (r / R0)^2] / 2, plus the Weeks-Chandler-Andersen repulsion.
struct FeneBond {
  static constexpr double clamped_slack = 0.1;  // of 1 - (r / R0)^2, as in LAMMPS

  static Syntax coefficients() {
    return Syntax("The finitely extensible spring of the Kremer-Grest model, with its repulsive core.",
                  {arg::real("K").at_least(0), arg::real("R0").above(0), arg::real("epsilon").at_least(0),
                   arg::real("sigma").at_least(0)});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real longest2;
    Real epsilon;
    Real sigma2;
    Real least_slack;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["K"], c["R0"] * c["R0"], c["epsilon"], c["sigma"] * c["sigma"], c["clamps"] * clamped_slack};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    constexpr double cube_root_of_2 = 1.2599210498948732;
    const Real true_slack = (p.longest2 - r2) / p.longest2;
    const Real slack = select(true_slack > p.least_slack, true_slack, clamped_slack);
    const Real inverse2 = 1.0 / r2;
    const Real ratio2 = p.sigma2 * inverse2;
    const Real ratio6 = ratio2 * ratio2 * ratio2;
    const auto in_core = r2 < cube_root_of_2 * p.sigma2;
    return {only_if(in_core, p.epsilon * (4.0 * ratio6 * (ratio6 - 1.0) + 1.0)) -
                0.5 * p.stiffness * p.longest2 * log(slack),
            only_if(in_core, 48.0 * p.epsilon * ratio6 * (ratio6 - 0.5) * inverse2) - p.stiffness / slack};
  }

  static double rest_length(const Coefficients& c) { return 0.97 * c["sigma"]; }

  static BondLimits limits(const Coefficients& c) {
    return {sqrt(1 - clamped_slack) * c["R0"], c["R0"], 2 * c["R0"]};
  }
};

}  // namespace mote
