#include "potential/switched_lj.h"

namespace mote {
namespace {

/// Beyond the inner cutoff, the force is the cubic that joins Lennard-Jones to 0 with continuous slopes.
struct SmoothLennardJones : SwitchedLennardJones {
  static Syntax settings() { return settings_with("Lennard-Jones, whose force is taken to 0 by a cubic."); }

  template <class Real>
  struct Parameters {
    LennardJones::Parameters<Real> lj;
    Real inner;
    Real energy_there;
    std::array<Real, 4> force;  // in powers of r - inner
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double inner = c["inner_cutoff"];
    const double per_width = c["cutoff"] > inner ? 1 / (c["cutoff"] - inner) : 0;
    const auto [energy, force, slope] = expansion_at(inner, c);
    return {LennardJones::parameters(c),
            inner,
            energy,
            {force, slope, -(3 * force * per_width + 2 * slope) * per_width,
             (2 * force * per_width + slope) * per_width * per_width}};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Term<Real> lj = LennardJones::evaluate(r2, p.lj);
    const Real r = sqrt(r2);
    const Real t = r - p.inner;
    const std::array<Real, 4>& f = p.force;
    const Real work = t * (f[0] + t * (0.5 * f[1] + t * ((1.0 / 3) * f[2] + t * 0.25 * f[3])));
    return {select(t > 0.0, p.energy_there - work, lj.energy),
            select(t > 0.0, (f[0] + t * (f[1] + t * (f[2] + t * f[3]))) / r, lj.force_over_r)};
  }
};

const bool lj_smooth_registered =
    register_pair<SmoothLennardJones, SwitchedStyle<SmoothLennardJones>>("lj/smooth");

}  // namespace
}  // namespace mote
