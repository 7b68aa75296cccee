#include <numbers>

#include "potential/coulomb.h"

namespace mote {
namespace {

/// erfc(alpha r) / r, less its tangent at the cutoff (Fennell and Gezelter).
struct DampedShiftedForce : OnlyCharges {
  static Syntax settings() {
    return Syntax("Coulomb's law, damped, and with its energy and force shifted to 0 at the cutoff.",
                  {arg::real("alpha").at_least(0).means("the damping, an inverse length"),
                   arg::real("cutoff").above(0)});
  }
  static Syntax coefficients() { return {}; }

  template <class Real>
  struct Parameters {
    Real strength;
    Real alpha;
    Real cutoff2;
    Real last_force;
    Real tangent_at_zero;
  };

  static constexpr double gauss_height = 2 * std::numbers::inv_sqrtpi;

  static double coulomb_cutoff(const Coefficients& c) { return c["cutoff"]; }

  static Parameters<double> parameters(const Coefficients& c) {
    const double cutoff = c["cutoff"];
    const double x = c["alpha"] * cutoff;
    const double last_force = (std::erfc(x) + gauss_height * x * std::exp(-x * x)) / (cutoff * cutoff);
    return {c["coulomb_constant"], c["alpha"], cutoff * cutoff, last_force,
            std::erfc(x) / cutoff + last_force * cutoff};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real /*r2*/, const Parameters<Real>& /*p*/) {
    return {0.0, 0.0};
  }

  /// As in LAMMPS, erfc is that of Abramowitz and Stegun's 7.1.26, which is right to 1.5e-7.
  template <class Real>
  MOTE_INLINE static Term<Real> coulomb(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real inverse = 1.0 / r;
    const Real x = p.alpha * r;
    const Real gauss = exponential(-(x * x));
    const Real t = 1.0 / (1.0 + 0.3275911 * x);
    const Real damped =
        inverse * gauss * t *
        (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))));
    const Real force = (damped + gauss_height * p.alpha * gauss) * inverse - p.last_force;
    const Real strength = only_if(r2 < p.cutoff2, p.strength);
    return {strength * (damped - p.tangent_at_zero + p.last_force * r), strength * force * inverse};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> bare_coulomb(Real r2, const Parameters<Real>& p) {
    const Real energy = only_if(r2 < p.cutoff2, p.strength / sqrt(r2));
    return {energy, energy / r2};
  }

  /// Of a unit charge.
  static double self_energy(const Parameters<double>& p) {
    return -p.strength * (p.tangent_at_zero + gauss_height * p.alpha) / 2;
  }

  static constexpr bool needs_doubles = true;
};

class DampedShiftedForceStyle final : public PairPotential<DampedShiftedForce> {
 public:
  using PairPotential::PairPotential;

  void prepare(const PairSetting& setting) override {
    PairPotential::prepare(setting);
    Coefficients all = settings();
    all.set("coulomb_constant", setting.coulomb_constant);
    const double of_unit_charge = DampedShiftedForce::self_energy(DampedShiftedForce::parameters(all));
    std::vector<double> by_type(setting.types + 1);
    for (const auto& [i, j] : type_pairs({1, setting.types}, {1, setting.types})) {
      if (covers(i, j)) by_type[i] = by_type[j] = of_unit_charge;
    }
    self_energies_.assign(by_type);
  }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const override {
    Tally total = PairPotential::add_forces(pass, lists, weights, box);
    if (!pass.tallies) return total;
    const Rows<const double> of_type = self_energies_.view();
    total.merge(reduce<Tally>(
        "self energies", pass.owned, KOKKOS_LAMBDA(int i, Tally& tally) {
          TallyTerms own{};
          own.back() = pass.scale * of_type[pass.type[i]] * pass.charge[i] * pass.charge[i];
          tally[own.size() - 1].add(own.back());
          if (pass.tallies_atoms()) pass.atom_tallies[i].add(own);
        }));
    return total;
  }

 private:
  Buffer<double> self_energies_;
};

const bool coul_dsf_registered = register_pair<DampedShiftedForce, DampedShiftedForceStyle>("coul/dsf");

}  // namespace
}  // namespace mote
