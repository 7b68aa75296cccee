#include <numbers>

#include "KOKKOS/elementary.h"
#include "potential/pair_potential.h"

namespace mote {
namespace {

/// -epsilon up to sigma, then -epsilon cos^2 up to the cutoff; perhaps around a repulsive core (Cooke, Kremer
/// and Deserno).
struct CosineSquared {
  static Syntax settings() {
    return Syntax("A flat well that rises to 0 as a squared cosine. It has no mixing rule.",
                  {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax(
        "", {arg::real("epsilon"), arg::real("sigma").at_least(0).means("where the well ends"), own_cutoff()},
        {{"wca", {}, "add a repulsive core, which ends at sigma"}});
  }

  template <class Real>
  struct Parameters {
    Real epsilon;
    Real sigma;
    Real core2;  // sigma^2, or 0 without a core
    Real depth;
    Real wave_number;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double sigma = c["sigma"];
    const double width = c["cutoff"] - sigma;
    if (width < 0 || (width == 0 && !c.has("wca"))) {
      fail("the cutoff {:g} of pair style cosine/squared does not exceed sigma, {:g}; lengthen it",
           c["cutoff"], sigma);
    }
    return {c["epsilon"], sigma, c.has("wca") ? sigma * sigma : 0, width > 0 ? c["epsilon"] : 0,
            width > 0 ? std::numbers::pi / width : 0};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real inverse = 1.0 / r;
    const Real past_middle = p.wave_number * (r - p.sigma) - std::numbers::pi / 2;
    const Term<Real> rise{0.5 * p.depth * (small_sine(past_middle) - 1.0),
                          -0.5 * p.depth * p.wave_number * small_cosine(past_middle) * inverse};

    const Real ratio2 = p.core2 * inverse * inverse;
    const Real ratio6 = ratio2 * ratio2 * ratio2;
    const Real push = p.epsilon * (ratio6 - 1.0);
    const auto has_core = p.core2 > 0.0;
    const Term<Real> core{only_if(has_core, push * (ratio6 - 1.0)) - p.depth,
                          only_if(has_core, 12.0 * push * ratio6 * inverse * inverse)};
    const auto is_rising = r > p.sigma;
    return {select(is_rising, rise.energy, core.energy),
            select(is_rising, rise.force_over_r, core.force_over_r)};
  }

  static bool interacts(const Coefficients& c) { return c["epsilon"] != 0; }
  static constexpr bool is_never_shifted = true;
};

class CosineSquaredStyle final : public PairPotential<CosineSquared> {
 public:
  using PairPotential::PairPotential;

 private:
  Coefficients read_coefficients(const Arguments& arguments) override {
    Coefficients coefficients = PairPotential::read_coefficients(arguments);
    if (arguments.given("wca")) coefficients.set("wca", 1);
    return coefficients;
  }

  [[nodiscard]] std::string text_of(const Coefficients& c, const TypePair& types,
                                    bool /*with_optional*/) const override {
    return PairPotential::text_of(c, types, true) + (c.has("wca") ? " wca" : "");
  }
};

const bool cosine_squared_registered = register_pair<CosineSquared, CosineSquaredStyle>("cosine/squared");

}  // namespace
}  // namespace mote
