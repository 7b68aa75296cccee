#include "potential/dpd.h"

namespace mote {
namespace {

/// Many-body DPD (Warren): it adds the force B (rho_1 + rho_2) (1 - r / density_cutoff) to that of dpd.
struct ManyBodyDpd : Dpd</*with_repulsion=*/true, /*extended=*/false> {
  static constexpr PairNeeds needs{.velocities = true, .densities = true};

  static Syntax settings() {
    return Syntax("DPD with a repulsion that grows with the densities of mdpd/rhosum. It has no mixing rule.",
                  {arg::real("T").at_least(0), global_cutoff(),
                   arg::integer("seed").at_least(-0x1p53).at_most(0x1p53)});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("A").means("the force at r = 0, which attracts if it is negative"),
                       arg::real("B").means("the same per density"),
                       arg::real("gamma").at_least(0).means("a force per velocity"), global_cutoff(),
                       arg::real("density_cutoff").at_least(0).means("the range of B")});
  }

  template <class Real>
  struct Parameters {
    Dpd::Parameters<Real> dpd;
    Real stiffness;
    Real density_cutoff;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double range = c["density_cutoff"];
    if (range > c["cutoff"]) fail("the second cutoff of pair style mdpd exceeds the first; swap them");
    return {Dpd::parameters(c), range > 0 ? c["B"] / range : 0, range};
  }

  static bool has_conservative_force(const Coefficients& c) { return c["A"] != 0 || c["B"] != 0; }

  template <class Real>
  MOTE_INLINE static VectorTerm<Real> evaluate(const PairState<Real>& pair, const Parameters<Real>& p,
                                               const Shared& bath) {
    const VectorTerm<Real> plain = Dpd::evaluate(pair, p.dpd, bath);
    const Real r = sqrt(pair.r2);
    const Real overlap = only_if(r < p.density_cutoff, p.density_cutoff - r);
    const Real force = pair.weight * p.stiffness * pair.density_sum * overlap;
    const Real force_over_r = force * only_if(r > 0.0, 1.0 / r);
    return {plain.force + force_over_r * pair.d,
            plain.energy + 0.5 * force * overlap,
            0.0,
            {},
            plain.conservative_over_r + force_over_r};
  }
};

const bool mdpd_registered = register_pair<ManyBodyDpd, DpdStyle<ManyBodyDpd>>("mdpd");

}  // namespace
}  // namespace mote
