#pragma once

#include "KOKKOS/elementary.h"
#include "potential/link_series.h"
#include "potential/sloped.h"

namespace mote {

/// E = -kT ln sum of A / (w sqrt(pi / 2)) exp[-2 (x - centre)^2 / w^2]
struct GaussianPeaks : LinkSeries {
  template <class Real>
  struct Peak {
    Real log_height;
    Real sharpness;
    Real centre;
    Real unused;
  };

  template <class Real>
  struct Parameters {
    LinkSeries::Parameters<Real> peaks;
    Real thermal_energy;
  };

  static Syntax syntax(std::string_view quantity) {
    return Syntax(
        fmt::format(
            "The energy that gives, at temperature T, a sum of n Gaussians as the distribution of {}.",
            quantity),
        {arg::real("T").at_least(0), number_of_terms("n")});
  }

  static RepeatedTerms terms_around(std::string centre) {
    return {{arg::real("A").above(0), arg::real("w").above(0), arg::real(std::move(centre))}};
  }

  static std::vector<double> peaks(const Coefficients& c, std::string_view centre, double unit) {
    return tabulate<Peak>(c["n"], [&](int k) {
      const double width = numbered(c, "w", k);
      return Peak<double>{log(numbered(c, "A", k) / (width * sqrt(std::numbers::pi / 2))),
                          2 / (width * width), unit * numbered(c, centre, k), 0};
    });
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {LinkSeries::parameters(c), c["Boltzmann constant"] * c["T"]};
  }

  /// The terms are taken relative to the largest, since far from all peaks each would underflow.
  template <class Real>
  MOTE_INLINE static Sloped<Real> at(Real x, const Parameters<Real>& p) {
    const auto exponent_at = [&](const Peak<Real>& peak) {
      return peak.log_height - peak.sharpness * (x - peak.centre) * (x - peak.centre);
    };
    Real largest = -HUGE_VAL;
    for_each_term<Peak>(p.peaks, [&](const Peak<Real>& peak, auto /*exists*/) {
      largest = select(exponent_at(peak) > largest, exponent_at(peak), largest);
    });
    Real sum = 0.0;
    Real pull = 0.0;
    for_each_term<Peak>(p.peaks, [&](const Peak<Real>& peak, auto exists) {
      const Real weight = only_if(exists, exponential(exponent_at(peak) - largest));
      sum = sum + weight;
      pull = pull + weight * peak.sharpness * (x - peak.centre);
    });
    return {-p.thermal_energy * (largest + logarithm(sum)), 2.0 * p.thermal_energy * pull / sum};
  }
};

}  // namespace mote
