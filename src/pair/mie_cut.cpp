#include "potential/power_laws.h"

namespace mote {
namespace {

/// E = C epsilon [(sigma / r)^gamR - (sigma / r)^gamA], where C makes its depth epsilon.
struct Mie {
  static Syntax settings() {
    return Syntax("Lennard-Jones with any two exponents, cut off.", {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0),
                       arg::real("gamR").above(0).means("the repulsive exponent"),
                       arg::real("gamA").above(0).means("the attractive one"), own_cutoff()});
  }

  template <class Real>
  using Parameters = PowerLaws<Real>;

  static Parameters<double> parameters(const Coefficients& c) { return mie_laws(c, c["gamR"], c["gamA"]); }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    return p.at(r2);
  }

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    Coefficients mixed = LennardJones::mix(a, b, mixer);
    for (const char* exponent : {"gamR", "gamA"}) mixed.set(exponent, mixer.length(a[exponent], b[exponent]));
    return mixed;
  }

  static TailCorrection tail(const Coefficients& c) { return tail_of(parameters(c), c["cutoff"]); }
  static constexpr auto interacts = &LennardJones::interacts;
  static constexpr bool needs_doubles = true;
};

const bool mie_cut_registered = register_pair<Mie>("mie/cut");

}  // namespace
}  // namespace mote
