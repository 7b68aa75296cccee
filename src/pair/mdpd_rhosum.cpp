#include <numbers>

#include "KOKKOS/density_driver.h"
#include "potential/pair_potential.h"

namespace mote {
namespace {

/// Lucy's weight function, times the neighbour's mass.
struct LucyDensity {
  static constexpr bool is_ordered = true;

  static Syntax settings() { return Syntax("No force, but the densities for mdpd. It has no mixing rule."); }
  static Syntax coefficients() { return Syntax("", {arg::real("cutoff").above(0)}); }

  template <class Real>
  struct Parameters {
    Real peak;
    Real per_cutoff;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["mass"] * 105 / (16 * std::numbers::pi * std::pow(c["cutoff"], 3)), 1 / c["cutoff"]};
  }

  MOTE_INLINE static double weight(double r2, const Parameters<double>& p) {
    const double x = sqrt(r2) * p.per_cutoff;
    return p.peak * (1 + 3 * x) * (1 - x) * (1 - x) * (1 - x);
  }
};

class DensityStyle final : public PotentialStyle<LucyDensity> {
 public:
  using PotentialStyle::PotentialStyle;

  [[nodiscard]] PairNeeds needs() const override { return {.sums_densities = true}; }

  void prepare(const PairSetting& setting) override {
    PotentialStyle::prepare(setting);
    double highest_peak = 0;
    for (const Row& row : HostAccess<const Row>(table().rows.data(), table().rows.size())) {
      highest_peak = std::max(highest_peak, row.entry.parameters.peak);
    }
    // The sums stay exact to 4 times this bound, which takes thousands of neighbours.
    quantum_ = Quantum::for_sums_below(256 * highest_peak);
  }

  void add_densities(const Rows<double>& densities, const ForcePass& pass, const PairLists& lists,
                     const SpecialWeights& weights, const Box& box) override {
    add_listed_densities(DensitySums<LucyDensity>{densities, pass, table(), weights, box, quantum_}, lists,
                         thread_copies_);
  }

  [[nodiscard]] Tally add_forces(const ForcePass& /*pass*/, const PairLists& /*lists*/,
                                 const SpecialWeights& /*weights*/, const Box& /*box*/) const override {
    return {};
  }

  void probe(const Rows<PairProbe>& /*pairs*/) const override {}

 private:
  [[nodiscard]] Coefficients with_type_properties(Coefficients coefficients, const TypePair& types,
                                                  const PairSetting& setting) const override {
    if (setting.masses[types.second] == 0) {
      fail("pair style mdpd/rhosum needs the mass of type {0}; set it with 'mass {0} VALUE'", types.second);
    }
    coefficients.set("mass", setting.masses[types.second]);
    return coefficients;
  }

  [[nodiscard]] Coupling coupling_for(Coefficients c, const PairSetting& /*setting*/) const override {
    return {{c["cutoff"] * c["cutoff"], 0, LucyDensity::parameters(c)}, c["cutoff"]};
  }

  Quantum quantum_;
  Buffer<double> thread_copies_;
};

const bool mdpd_rhosum_registered = register_pair<LucyDensity, DensityStyle>("mdpd/rhosum");

}  // namespace
}  // namespace mote
