#include "potential/power_laws.h"

namespace mote {
namespace {

/// E = E0 [m (r0 / r)^n - n (r0 / r)^m] / (n - m)
struct TwoPowersAboutMinimum {
  static Syntax settings() {
    return Syntax("Two powers of r, with the minimum -E0 at r0. It has no mixing rule.", {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax(
        "", {arg::real("E0"), arg::real("r0").at_least(0), arg::real("nn").means("the repulsive exponent"),
             arg::real("mm").means("the attractive one"), own_cutoff()});
  }

  template <class Real>
  using Parameters = PowerLaws<Real>;

  static Parameters<double> parameters(const Coefficients& c) {
    const double n = c["nn"];
    const double m = c["mm"];
    require_distinct_exponents(n, m);
    return {c["E0"] * m / (n - m), c["E0"] * n / (n - m), c["r0"] * c["r0"], n, m};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    return p.at(r2);
  }

  static TailCorrection tail(const Coefficients& c) { return tail_of(parameters(c), c["cutoff"]); }
  static bool interacts(const Coefficients& c) { return c["E0"] != 0 && c["r0"] > 0; }
  static constexpr bool needs_doubles = true;
};

const bool nm_cut_registered = register_pair<TwoPowersAboutMinimum>("nm/cut");

}  // namespace
}  // namespace mote
