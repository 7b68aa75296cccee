#pragma once

#include "potential/power_laws.h"

namespace mote {

/// The Mie potentials of the SPICA force field (Shinoda, DeVane and Klein).
struct Spica {
  static Syntax settings() {
    return Syntax("Lennard-Jones with one of four pairs of exponents. It has no mixing rule.",
                  {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::choice("form", {"lj9_6", "lj12_4", "lj12_5", "lj12_6"}), arg::real("epsilon"),
                       arg::real("sigma").at_least(0), own_cutoff()});
  }

  template <class Real>
  using Parameters = PowerLaws<Real>;

  // The spaces in their names keep fix adapt away from the exponents.
  static constexpr const char* repulsive = "repulsive exponent";
  static constexpr const char* attractive = "attractive exponent";

  static Parameters<double> parameters(const Coefficients& c) {
    return mie_laws(c, c[repulsive], c[attractive]);
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real inverse2 = 1.0 / r2;
    const Real ratio2 = p.length2 * inverse2;
    const Real ratio = sqrt(ratio2);
    const Real ratio4 = ratio2 * ratio2;
    return p.from_powers(ratio4 * ratio4 * select(p.n > 9.0, ratio4, ratio),
                         ratio4 * select(p.m > 5.0, ratio2, select(p.m > 4.0, ratio, 1.0)), inverse2);
  }

  static TailCorrection tail(const Coefficients& c) { return tail_of(parameters(c), c["cutoff"]); }
  static constexpr auto interacts = &LennardJones::interacts;
};

class SpicaStyle final : public PairPotential<Spica> {
 public:
  using PairPotential::PairPotential;

 private:
  Coefficients read_coefficients(const Arguments& arguments) override {
    Coefficients coefficients = PairPotential::read_coefficients(arguments);
    const std::string& form = arguments["form"].word();
    coefficients.set(Spica::repulsive, form.starts_with("lj9") ? 9 : 12);
    coefficients.set(Spica::attractive, form.back() - '0');
    return coefficients;
  }

  [[nodiscard]] std::string text_of(const Coefficients& c, const TypePair& types,
                                    bool with_optional) const override {
    return fmt::format(" lj{}_{}{}", c[Spica::repulsive], c[Spica::attractive],
                       PairPotential::text_of(c, types, with_optional));
  }
};

}  // namespace mote
