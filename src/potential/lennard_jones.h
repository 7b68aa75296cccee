#pragma once

#include <numbers>

#include "potential/pair_potential.h"

namespace mote {

/// E = 4 epsilon [(sigma / r)^12 - (sigma / r)^6]
struct LennardJones {
  static Syntax settings() { return Syntax("The 12-6 Lennard-Jones potential, cut off.", {global_cutoff()}); }
  static Syntax coefficients() {
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0), own_cutoff()});
  }
  static Syntax coefficients_with_coulomb_cutoff() {
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0), own_cutoff(),
                       own_cutoff("coulomb_cutoff")});
  }

  template <class Real>
  struct Parameters {
    Real repulsion;   // 48 epsilon sigma^12
    Real attraction;  // 24 epsilon sigma^6
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {48 * c["epsilon"] * std::pow(c["sigma"], 12), 24 * c["epsilon"] * std::pow(c["sigma"], 6)};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real inverse2 = 1.0 / r2;
    const Real inverse6 = inverse2 * inverse2 * inverse2;
    return {inverse6 * (p.repulsion * inverse6 * (1.0 / 12) - p.attraction * (1.0 / 6)),
            (inverse6 * inverse2) * mul_add(p.repulsion, inverse6, -p.attraction)};
  }

  static bool interacts(const Coefficients& c) { return c["epsilon"] != 0 && c["sigma"] > 0; }

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    return {{"epsilon", mixer.energy(a["epsilon"], b["epsilon"], a["sigma"], b["sigma"])},
            {"sigma", mixer.length(a["sigma"], b["sigma"])}};
  }

  static TailCorrection tail(const Coefficients& c) {
    const double ratio3 = std::pow(c["sigma"] / c["cutoff"], 3);
    const double ratio9 = std::pow(ratio3, 3);
    const double scale = 16 * std::numbers::pi / 9 * c["epsilon"] * std::pow(c["sigma"], 3);
    return {scale * (ratio9 - 3 * ratio3), scale * (4 * ratio9 - 6 * ratio3)};
  }
};

}  // namespace mote
