#include "potential/switched_lj.h"

namespace mote {
namespace {

/// Lennard-Jones, plus a force that begins at the inner cutoff and cancels it and its slope at the outer one.
struct GromacsLennardJones : SwitchedLennardJones {
  static Syntax settings() { return settings_with("Lennard-Jones, with the force switch of GROMACS."); }

  template <class Real>
  struct Parameters {
    LennardJones::Parameters<Real> lj;
    Real inner;
    Real quadratic;  // the added force, in powers of r - inner
    Real cubic;
    Real offset;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double width = c["cutoff"] - c["inner_cutoff"];
    if (width <= 0)
      fail("pair style lj/gromacs has no room to switch its force off; shorten the inner cutoff");
    const auto [energy, force, slope] = expansion_at(c["cutoff"], c);
    return {LennardJones::parameters(c), c["inner_cutoff"], (slope * width - 3 * force) / std::pow(width, 2),
            (2 * force - slope * width) / std::pow(width, 3),
            width * (slope * width / 12 - force / 2) - energy};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Term<Real> lj = LennardJones::evaluate(r2, p.lj);
    const Real r = sqrt(r2);
    const Real t = only_if(r > p.inner, r - p.inner);
    return {lj.energy + p.offset - t * t * t * ((1.0 / 3) * p.quadratic + 0.25 * p.cubic * t),
            lj.force_over_r + t * t * (p.quadratic + p.cubic * t) / r};
  }

  static constexpr bool is_never_shifted = true;
};

const bool lj_gromacs_registered =
    register_pair<GromacsLennardJones, SwitchedStyle<GromacsLennardJones>>("lj/gromacs");

}  // namespace
}  // namespace mote
