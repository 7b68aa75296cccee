#include "potential/pair_potential.h"

namespace mote {
namespace {

/// E = epsilon alpha [(sigma / r)^2mu - 1] [(cutoff / r)^2mu - 1]^2nu, where alpha makes its depth epsilon.
struct WangFrenkel {
  static constexpr double highest_exponent = 100;

  static Syntax settings() {
    return Syntax("The Wang-Frenkel potential, which ends smoothly. It has no mixing rule.",
                  {global_cutoff()});
  }
  static Syntax coefficients() {
    const auto exponent = [](const char* name) {
      return arg::integer(name).above(0).at_most(highest_exponent);
    };
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0), exponent("nu"), exponent("mu"),
                       own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real strength;
    Real sigma2;
    Real widening;  // (cutoff / sigma)^2mu
    Real two_nu;
    Real mu;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    for (const double exponent : {c["nu"], c["mu"]}) {
      if (exponent >= 1 && exponent <= highest_exponent && exponent == std::round(exponent)) continue;
      fail("an exponent of pair style wf/cut has become {:g}; keep it an integer from 1 to {}", exponent,
           highest_exponent);
    }
    if (c["cutoff"] == c["sigma"])
      fail("pair style wf/cut has no room for its well; make the cutoff exceed sigma");
    const double two_nu = 2 * c["nu"];
    const double widening = std::pow(c["cutoff"] / c["sigma"], 2 * c["mu"]);
    const double alpha = two_nu * widening * std::pow((1 + two_nu) / (two_nu * (widening - 1)), two_nu + 1);
    return {c["epsilon"] * alpha, c["sigma"] * c["sigma"], widening, two_nu, c["mu"]};
  }

  /// For a whole exponent above 0, which may differ between the lanes.
  template <class Real>
  MOTE_INLINE static Real power(Real base, Real exponent) {
    using simd::any;
    Real product = base;
    for (; any(exponent > 1.0); exponent = exponent - 1.0)
      product = select(exponent > 1.0, product * base, product);
    return product;
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real inverse2 = 1.0 / r2;
    const Real near = power(p.sigma2 * inverse2, p.mu);
    const Real far = p.widening * near;
    const Real common = p.strength * power(far - 1.0, p.two_nu - 1.0);
    return {common * (near - 1.0) * (far - 1.0),
            2.0 * p.mu * inverse2 * common * (near * (far - 1.0) + p.two_nu * far * (near - 1.0))};
  }

  static bool interacts(const Coefficients& c) { return c["epsilon"] != 0 && c["sigma"] > 0; }
  static constexpr bool is_never_shifted = true;
};

const bool wf_cut_registered = register_pair<WangFrenkel>("wf/cut");

}  // namespace
}  // namespace mote
