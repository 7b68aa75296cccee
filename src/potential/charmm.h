// What the pair styles lj/charmm share.
#pragma once

#include "force/end_pairs.h"
#include "potential/coulomb.h"
#include "potential/lennard_jones.h"

namespace mote {

/// A cubic in r^2 that falls smoothly from 1 at the inner cutoff to 0 at the outer.
template <class Real>
struct CharmmSwitch {
  Real outer2;
  Real per_width;

  static CharmmSwitch between(double inner, double outer) {
    return {outer * outer, 1 / (outer * outer - inner * inner)};
  }

  /// Its value, and its force as if it were an energy.
  [[nodiscard]] MOTE_INLINE Term<Real> at(Real r2) const {
    const Real left = (outer2 - r2) * per_width;
    const Real t = select(left > 1.0, 1.0, left);
    return {t * t * (3.0 - 2.0 * t), 12.0 * t * (1.0 - t) * per_width};
  }
};

struct CharmmLennardJones {
  static Syntax coefficients() {
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0),
                       arg::real("epsilon14").optional().means("for the weights of dihedral_style charmm"),
                       arg::real("sigma14").at_least(0).optional()});
  }

  template <class Real>
  struct Parameters {
    LennardJones::Parameters<Real> lj;
    CharmmSwitch<Real> fading;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {LennardJones::parameters(c), CharmmSwitch<double>::between(c["inner_cutoff"], c["cutoff"])};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Term<Real> lj = LennardJones::evaluate(r2, p.lj);
    const Term<Real> fade = p.fading.at(r2);
    return {lj.energy * fade.energy, lj.force_over_r * fade.energy + lj.energy * fade.force_over_r};
  }

  static Coefficients of_one_four(const Coefficients& c) {
    return {{"epsilon", c["epsilon14"]}, {"sigma", c["sigma14"]}};
  }

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    Coefficients mixed = LennardJones::mix(a, b, mixer);
    const Coefficients one_four = LennardJones::mix(of_one_four(a), of_one_four(b), mixer);
    mixed.set("epsilon14", one_four["epsilon"]);
    mixed.set("sigma14", one_four["sigma"]);
    return mixed;
  }

  static constexpr auto interacts = &LennardJones::interacts;
  static constexpr bool needs_doubles = true;
  static constexpr bool is_never_shifted = true;
};

template <class Potential>
class CharmmStyle final : public PairPotential<Potential>, public OneFourPairs {
  using Base = PairPotential<Potential>;

 public:
  explicit CharmmStyle(const StyleOrigin& origin) : Base(origin) {
    this->options.mixing = MixingRule::arithmetic;
  }

  void configure(const Arguments& settings) override {
    Base::configure(settings);
    const Coefficients& all = this->settings();
    for (const auto& [inner, outer] :
         {std::pair("inner_cutoff", "cutoff"), {"inner_coulomb_cutoff", "coulomb_cutoff"}}) {
      if (all.has(inner) && (!all.has(outer) || all[inner] >= all[outer])) {
        fail("pair style {} has no room to switch off; follow {} by a longer {}", this->origin().name, inner,
             outer);
      }
    }
  }

  void prepare(const PairSetting& setting) override {
    Base::prepare(setting);
    stride_ = setting.types + 1;
    coulomb_constant_ = setting.coulomb_constant;
    std::vector<LennardJones::Parameters<double>> table(static_cast<std::size_t>(stride_) * stride_);
    for (const auto& [i, j] : type_pairs({1, setting.types}, {1, setting.types})) {
      if (!this->covers(i, j)) continue;
      table[i * stride_ + j] = table[j * stride_ + i] =
          LennardJones::parameters(Potential::of_one_four(this->coefficients_of(i, j)));
    }
    one_four_.assign(table);
  }

  /// These pairs have neither a switch nor a cutoff.
  void probe_one_four(const Rows<PairProbe>& pairs) const override {
    const Rows<const LennardJones::Parameters<double>> table = one_four_.view();
    const int stride = stride_;
    const double coulomb_constant = coulomb_constant_;
    for_each(
        "probe 1-4 pairs", static_cast<int>(pairs.size()), KOKKOS_LAMBDA(int k) {
          PairProbe& pair = pairs[k];
          const Term<double> lj =
              LennardJones::evaluate(pair.r2, table[pair.types[0] * stride + pair.types[1]]);
          const double coulomb = coulomb_constant * pair.charge_product / sqrt(pair.r2);
          pair.energy += lj.energy;
          pair.coulomb_energy += coulomb;
          pair.force_over_r += lj.force_over_r + coulomb / pair.r2;
        });
  }

 private:
  Coefficients read_coefficients(const Arguments& arguments) override {
    if (arguments.given("epsilon14") != arguments.given("sigma14"))
      fail("pair_coeff for {} has epsilon14 without sigma14; give both or neither", this->origin().name);
    Coefficients all = Base::read_coefficients(arguments);
    all.complete_with({{"epsilon14", all["epsilon"]}, {"sigma14", all["sigma"]}});
    return all;
  }

  [[nodiscard]] std::string text_of(const Coefficients& coefficients, const TypePair& types,
                                    bool /*with_optional*/) const override {
    return Base::text_of(coefficients, types, true);
  }

  Buffer<LennardJones::Parameters<double>> one_four_;
  int stride_ = 0;
  double coulomb_constant_ = 0;
};

}  // namespace mote
