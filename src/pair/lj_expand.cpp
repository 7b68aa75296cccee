#include "potential/lennard_jones.h"

namespace mote {
namespace {

/// Lennard-Jones in r - delta: the potential of particles with a hard core of that diameter.
struct ExpandedLennardJones {
  static Syntax settings() {
    return Syntax("Lennard-Jones, moved outwards by delta. So is its cutoff.", {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("",
                  {arg::real("epsilon"), arg::real("sigma").at_least(0), arg::real("delta"), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    LennardJones::Parameters<Real> lj;
    Real delta;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {LennardJones::parameters(c), c["delta"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real gap = r - p.delta;
    const Term<Real> lj = LennardJones::evaluate(gap * gap, p.lj);
    return {lj.energy, lj.force_over_r * gap / r};
  }

  static double cutoff(const Coefficients& c) { return std::max(c["cutoff"] + c["delta"], 0.0); }
  static constexpr auto interacts = &LennardJones::interacts;

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    Coefficients mixed = LennardJones::mix(a, b, mixer);
    mixed.set("delta", (a["delta"] + b["delta"]) / 2);
    return mixed;
  }

  static TailCorrection tail(const Coefficients& c) {
    const double delta = c["delta"];
    // The integral of sigma^n s^-n times s^power, from the cutoff outwards.
    const auto moment = [&](int n, int power) {
      return std::pow(c["sigma"] / c["cutoff"], n) * std::pow(c["cutoff"], power + 1) / (n - power - 1);
    };
    const auto energy = [&](int n) {
      return moment(n, 2) + 2 * delta * moment(n, 1) + delta * delta * moment(n, 0);
    };
    const auto virial = [&](int n) {
      return n * (moment(n, 2) + 3 * delta * moment(n, 1) + 3 * delta * delta * moment(n, 0) +
                  std::pow(delta, 3) * moment(n, -1));
    };
    const double scale = 16 * std::numbers::pi * c["epsilon"];
    return {scale * (energy(12) - energy(6)), scale / 3 * (virial(12) - virial(6))};
  }
};

const bool lj_expand_registered = register_pair<ExpandedLennardJones>("lj/expand");

}  // namespace
}  // namespace mote
