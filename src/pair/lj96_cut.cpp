#include "potential/power_laws.h"

namespace mote {
namespace {

/// E = 4 epsilon [(sigma / r)^9 - (sigma / r)^6]
struct NineSix {
  static Syntax settings() { return Syntax("The 9-6 Lennard-Jones potential, cut off.", {global_cutoff()}); }
  static Syntax coefficients() { return LennardJones::coefficients(); }

  template <class Real>
  using Parameters = PowerLaws<Real>;

  static Parameters<double> parameters(const Coefficients& c) {
    return {4 * c["epsilon"], 4 * c["epsilon"], c["sigma"] * c["sigma"], 9, 6};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real inverse2 = 1.0 / r2;
    const Real ratio2 = p.length2 * inverse2;
    const Real ratio3 = ratio2 * sqrt(ratio2);
    return p.from_powers(ratio3 * ratio3 * ratio3, ratio3 * ratio3, inverse2);
  }

  static TailCorrection tail(const Coefficients& c) { return tail_of(parameters(c), c["cutoff"]); }
  static constexpr auto interacts = &LennardJones::interacts;
  static constexpr auto mix = &LennardJones::mix;
  static constexpr bool needs_doubles = true;
};

const bool lj96_cut_registered = register_pair<NineSix>("lj96/cut");

}  // namespace
}  // namespace mote
