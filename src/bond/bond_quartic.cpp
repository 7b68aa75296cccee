#include "force/end_pairs.h"
#include "potential/bonded_potential.h"

namespace mote {
namespace {

/// The bond of Stevens (2001), which can break.
struct BreakingQuarticBond {
  static Syntax coefficients() {
    return Syntax(
        "The energy K s^2 (s - B1) (s - B2) + U0 with s = r - Rc, plus a repulsive core. It breaks beyond "
        "Rc.",
        {arg::real("K"), arg::real("B1"), arg::real("B2"), arg::real("Rc").above(0), arg::real("U0")});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real first_root;
    Real second_root;
    Real longest;
    Real offset;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["K"], c["B1"], c["B2"], c["Rc"], c["U0"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    constexpr double cube_root_of_2 = 1.2599210498948732;
    const Real r = sqrt(r2);
    const Real s = r - p.longest;
    const Real first = s - p.first_root;
    const Real second = s - p.second_root;
    const Real slope = p.stiffness * s * (s * (first + second) + 2.0 * first * second);
    const Real inverse2 = 1.0 / r2;
    const Real inverse6 = inverse2 * inverse2 * inverse2;
    const auto in_core = r2 < cube_root_of_2;
    const Real energy = p.stiffness * s * s * first * second + p.offset +
                        only_if(in_core, 4.0 * inverse6 * (inverse6 - 1.0) + 1.0);
    const Real force_over_r = only_if(in_core, 48.0 * inverse6 * (inverse6 - 0.5) * inverse2) - slope / r;
    const auto is_broken = r2 > p.longest * p.longest;
    return {select(is_broken, 0.0, energy), select(is_broken, 0.0, force_over_r)};
  }

  static double rest_length(const Coefficients& /*c*/) { return 0.97; }
};

template <class Formula, Typed kind>
class BreakingBondStyle final : public BondedPotential<Formula, kind>, public BreakableBonds {
 public:
  using BondedPotential<Formula, kind>::BondedPotential;

  [[nodiscard]] double breaking_length(int type) const override { return this->coefficients_of(type)["Rc"]; }
};

const bool bond_quartic_registered = register_bond<BreakingQuarticBond, BreakingBondStyle>("quartic");

}  // namespace
}  // namespace mote
