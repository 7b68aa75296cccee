#include "potential/coulomb.h"

namespace mote {
namespace {

/// E = A exp(-kappa (r - radius_1 - radius_2)) / kappa
struct ScreenedSpheres {
  static Syntax settings() {
    return Syntax("The screened repulsion between the surfaces of spheres.",
                  {screening().above(0), global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("A").means("the force at contact"), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real energy_at_contact;
    Real kappa;
    Real contact;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["A"] / c["kappa"], c["kappa"], c["contact"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real energy = p.energy_at_contact * exponential(p.kappa * (p.contact - r));
    return {energy, p.kappa * energy / r};
  }

  static bool interacts(const Coefficients& c) { return c["A"] != 0; }
  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer /*mixer*/) {
    return {{"A", sqrt(a["A"] * b["A"])}};
  }
  static constexpr bool needs_doubles = true;
};

class ScreenedSpheresStyle final : public PairPotential<ScreenedSpheres> {
 public:
  using PairPotential::PairPotential;

  [[nodiscard]] PairNeeds needs() const override { return {.radii = true}; }

 private:
  [[nodiscard]] Coefficients with_type_properties(Coefficients coefficients, const TypePair& types,
                                                  const PairSetting& setting) const override {
    const auto radius = [&](int type) { return half_axes_of(type, setting, {0.5, 0.5, 0.5}).x; };
    coefficients.set("contact", radius(types.first) + radius(types.second));
    return coefficients;
  }
};

const bool yukawa_colloid_registered = register_pair<ScreenedSpheres, ScreenedSpheresStyle>("yukawa/colloid");

}  // namespace
}  // namespace mote
