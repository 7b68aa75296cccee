#include "potential/lennard_jones.h"

namespace mote {
namespace {

/// E = 4 epsilon lambda^n (1 / s^2 - 1 / s), with s = alpha_lj (1 - lambda)^2 + (r / sigma)^6
struct SoftCoreLennardJones {
  static Syntax settings() {
    return Syntax(
        "Lennard-Jones with a soft core, which lambda switches on.",
        {arg::real("n").means("the power of lambda"), arg::real("alpha_lj").at_least(0), global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").above(0),
                       arg::real("lambda").means("0 for no force, 1 for lj/cut"), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real strength;
    Real softening;
    Real per_sigma2;
  };

  static double activation(const Coefficients& c) { return std::pow(c["lambda"], c["n"]); }

  static Parameters<double> parameters(const Coefficients& c) {
    return {4 * c["epsilon"] * activation(c), c["alpha_lj"] * std::pow(1 - c["lambda"], 2),
            std::pow(c["sigma"], -2)};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real ratio2 = r2 * p.per_sigma2;
    const Real ratio4 = ratio2 * ratio2;
    const Real inverse = 1.0 / (p.softening + ratio4 * ratio2);
    return {p.strength * inverse * (inverse - 1.0),
            6.0 * p.strength * p.per_sigma2 * ratio4 * inverse * inverse * (2.0 * inverse - 1.0)};
  }

  static bool interacts(const Coefficients& c) { return LennardJones::interacts(c) && activation(c) != 0; }

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    if (a["lambda"] != b["lambda"]) {
      fail(
          "pair style lj/cut/soft cannot mix lambda = {:g} and {:g}; give the unlike types their own "
          "pair_coeff",
          a["lambda"], b["lambda"]);
    }
    Coefficients mixed = LennardJones::mix(a, b, mixer);
    mixed.set("lambda", a["lambda"]);
    return mixed;
  }

  /// The softening no longer matters there.
  static TailCorrection tail(const Coefficients& c) {
    const TailCorrection full = LennardJones::tail(c);
    return {activation(c) * full.energy, activation(c) * full.virial};
  }

  static constexpr bool needs_doubles = true;
};

const bool lj_cut_soft_registered = register_pair<SoftCoreLennardJones>("lj/cut/soft");

}  // namespace
}  // namespace mote
