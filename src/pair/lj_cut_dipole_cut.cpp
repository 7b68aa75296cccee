#include "KOKKOS/vector_pair_driver.h"
#include "potential/lennard_jones.h"

namespace mote {
namespace {

/// Lennard-Jones, and all terms between point charges and point dipoles.
struct DipolarLennardJones : LennardJones {
  static constexpr PairNeeds needs{.charges = true, .dipoles = true};
  static constexpr int noises = 0;

  static Syntax settings() {
    return Syntax("Lennard-Jones, with charges and point dipoles.",
                  {global_cutoff(), own_cutoff("coulomb_cutoff")});
  }
  static Syntax coefficients() { return coefficients_with_coulomb_cutoff(); }

  template <class Real>
  struct Parameters {
    Real strength;
    Real coulomb_cutoff2;
    PairEntry<LennardJones, Real> core;
  };

  /// 1, or 0 in two dimensions, where dipoles may point out of the plane but nothing else does.
  using Shared = double;

  template <class Real>
  MOTE_INLINE static VectorTerm<Real> evaluate(const PairState<Real>& pair, const Parameters<Real>& p,
                                               Shared has_depth) {
    const auto& [mu1, mu2] = pair.vectors;
    const auto& [q1, q2] = pair.charges;
    const Real inverse2 = 1.0 / pair.r2;
    const Real over_r =
        only_if(pair.r2 < p.coulomb_cutoff2, pair.coulomb_weight * p.strength * sqrt(inverse2));
    const Real over_r3 = over_r * inverse2;
    const Real along1 = dot(mu1, pair.d);
    const Real along2 = dot(mu2, pair.d);

    // The parts along d of the fields at the two atoms, and the energy's terms in 1 / r^3 and 1 / r^5.
    const Real field1 = over_r3 * (3.0 * inverse2 * along2 + q2);
    const Real field2 = over_r3 * (3.0 * inverse2 * along1 - q1);
    const Real of_charges = over_r * q1 * q2;
    const Real third = over_r3 * (dot(mu1, mu2) + q1 * along2 - q2 * along1);
    const Real fifth = -3.0 * over_r3 * inverse2 * along1 * along2;

    const Term<Real> core = p.core.uncharged_at(pair.r2);
    const Real radial = pair.weight * core.force_over_r + inverse2 * (of_charges + 3.0 * third + 5.0 * fifth);
    const VectorTerm<Real> term{
        radial * pair.d + field1 * mu1 + field2 * mu2,
        pair.weight * core.energy,
        of_charges + third + fifth,
        {cross(mu1, field1 * pair.d - over_r3 * mu2), cross(mu2, field2 * pair.d - over_r3 * mu1)}};
    return term.flattened(has_depth);
  }
};

class DipolarStyle final : public PotentialStyle<DipolarLennardJones> {
 public:
  using PotentialStyle::PotentialStyle;

  [[nodiscard]] PairNeeds needs() const override { return DipolarLennardJones::needs; }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const override {
    return add_pair_forces(
        VectorPairs<DipolarLennardJones>{pass, table(), weights, box, box.axes().z, {}, cutoff()}, lists);
  }

 private:
  [[nodiscard]] Coupling coupling_for(Coefficients c, const PairSetting& setting) const override {
    const double reach = c["coulomb_cutoff"];
    const auto core = entry_of<LennardJones>(c, LennardJones::interacts(c) ? c["cutoff"] : 0, options.shift);
    return {{std::max(core.cutoff2, reach * reach), 0, {setting.coulomb_constant, reach * reach, core}},
            std::max(c["cutoff"], reach)};
  }
};

const bool lj_cut_dipole_cut_registered =
    register_pair<DipolarLennardJones, DipolarStyle>("lj/cut/dipole/cut");

}  // namespace
}  // namespace mote
