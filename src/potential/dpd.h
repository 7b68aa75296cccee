#pragma once

#include "KOKKOS/vector_pair_driver.h"
#include "potential/pair_potential.h"

namespace mote {

/// Dissipative particle dynamics. With w = 1 - r / cutoff, the force along the pair is A w - gamma w^2 v +
/// sqrt(2 gamma kT / dt) w g. The extended form has powers of w as weights, and friction and noise across the
/// pair too.
template <bool with_repulsion, bool extended>
struct Dpd {
  static constexpr bool repels = with_repulsion;
  static constexpr bool is_extended = extended;
  static constexpr PairNeeds needs{.velocities = true};
  static constexpr int noises = is_extended ? 3 : 1;

  static Syntax settings_with(std::string summary) {
    std::vector<Parameter> parameters{global_cutoff(), arg::integer("seed").above(0).at_most(0x1p53)};
    for (const char* name : repels ? std::vector{"T"} : std::vector{"Tstop", "Tstart"}) {
      parameters.insert(parameters.begin(), arg::real(name).at_least(0));
    }
    return Syntax(std::move(summary), parameters);
  }

  static Syntax coefficients() {
    std::vector<Parameter> parameters{arg::real("gamma").at_least(0).means("a force per velocity")};
    if (repels) parameters.insert(parameters.begin(), arg::real("A").means("the force at r = 0"));
    if (is_extended) {
      parameters.insert(parameters.end(),
                        {arg::real("gammaT").at_least(0).means("the same across the pair"),
                         arg::real("s").at_least(0).means("the exponent of the noise's weight"),
                         arg::real("sT").at_least(0).means("the same across the pair")});
    }
    parameters.push_back(own_cutoff());
    return Syntax("", parameters);
  }

  template <class Real>
  struct Parameters {
    Real repulsion;
    Real inverse_cutoff;
    Real half_cutoff;
    std::array<Real, is_extended ? 2 : 1> root_gamma;  // along, and across
    std::array<Real, is_extended ? 2 : 1> exponent;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    Parameters<double> p{repels ? c["A"] : 0, 1 / c["cutoff"], c["cutoff"] / 2, {sqrt(c["gamma"])}, {1}};
    if constexpr (is_extended) {
      p.root_gamma[1] = sqrt(c["gammaT"]);
      p.exponent = {c["s"], c["sT"]};
    }
    return p;
  }

  static bool has_conservative_force(const Coefficients& c) { return repels && c["A"] != 0; }

  struct Shared {
    double friction;   // 1, or 0 in a minimization
    double noise;      // sqrt(2 kT / dt)
    double has_depth;  // 1, or 0 in two dimensions
  };

  template <class Real>
  MOTE_INLINE static VectorTerm<Real> evaluate(const PairState<Real>& pair, const Parameters<Real>& p,
                                               const Shared& bath) {
    const Real r = sqrt(pair.r2);
    const Real inverse = only_if(r > 0.0, 1.0 / r);
    const Real w = 1.0 - r * p.inverse_cutoff;
    const Real repulsion = pair.weight * p.repulsion * w;
    const Real energy = repulsion * w * p.half_cutoff;
    const Triple<Real> velocity = pair.vectors[0] - pair.vectors[1];
    const Real approach = dot(pair.d, velocity) * inverse;
    const auto bath_force = [&](Real root_friction, Real speed, Real noise) {
      return root_friction * (bath.noise * noise - bath.friction * root_friction * speed);
    };
    const double root_weight = pair.weight == 1 ? 1 : ::sqrt(pair.weight);
    if constexpr (is_extended) {
      const Real log_w = logarithm(select(w > 0x1p-60, w, 0x1p-60));
      const Real along = root_weight * p.root_gamma[0] * exponential(p.exponent[0] * log_w);
      const Real across =
          only_if(r > 0.0, root_weight * p.root_gamma[1] * exponential(p.exponent[1] * log_w));
      const Real radial_noise = dot(pair.d, pair.noise) * inverse;
      // The bath across the pair acts in all directions, and is then taken off along it.
      const Triple<Real> all_round{bath_force(across, velocity.x, pair.noise.x),
                                   bath_force(across, velocity.y, pair.noise.y),
                                   bath.has_depth * bath_force(across, velocity.z, pair.noise.z)};
      const Real radial =
          repulsion + bath_force(along, approach, radial_noise) - bath_force(across, approach, radial_noise);
      return {(radial * inverse) * pair.d + all_round, energy, 0.0, {}, repulsion * inverse};
    } else {
      const Real radial = repulsion + bath_force(root_weight * p.root_gamma[0] * w, approach, pair.noise.x);
      return {(radial * inverse) * pair.d, energy, 0.0, {}, repulsion * inverse};
    }
  }
};

/// For a Dpd with its settings().
template <class Potential>
class DpdStyle final : public PotentialStyle<Potential> {
  using Base = PotentialStyle<Potential>;
  static constexpr bool repels = Potential::repels;
  static constexpr bool is_extended = Potential::is_extended;

 public:
  using Base::Base;

  [[nodiscard]] PairNeeds needs() const override { return Potential::needs; }

  void prepare(const PairSetting& setting) override {
    Base::prepare(setting);
    boltzmann_ = setting.units.boltzmann;
    noise_ = NoiseStream(static_cast<std::int64_t>(this->settings()["seed"]), Purpose::dpd_pair,
                         fmt::format("{} {}", this->origin().name, setting.part));
  }

  [[nodiscard]] PairBath bath(int types) const override {
    PairBath bath{this->origin().name, fmt::format("{:g}", temperature_at(0)), {}, repels};
    if (temperature_at(1) != temperature_at(0)) bath.target += fmt::format(" to {:g}", temperature_at(1));
    for (const auto& [i, j] : type_pairs({1, types}, {1, types})) {
      if (!this->covers(i, j)) continue;
      for (const int type : {i, j}) bath.add(type, friction_of(this->coefficients_of(i, j)));
    }
    return bath;
  }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const override {
    const BathMoment& now = pass.moment;
    const double kt = now.is_thermal ? boltzmann_ * temperature_at(now.ramp_fraction) : 0;
    const typename Potential::Shared bath{now.is_thermal ? 1.0 : 0.0, sqrt(2 * kt / now.timestep),
                                          box.axes().z};
    const PairNoise noise(noise_.at(now.noise_tick), box.shortest_period() < 2 * this->cutoff());
    return add_pair_forces(
        VectorPairs<Potential>{pass, this->table(), weights, box, bath, noise, this->cutoff()}, lists);
  }

  /// Without friction and noise.
  void probe(const Rows<PairProbe>& pairs) const override {
    if (Potential::needs.densities) Base::probe(pairs);
    const PairTable<Potential> table = this->table();
    for_each(
        "probe pairs", static_cast<int>(pairs.size()), KOKKOS_LAMBDA(int k) {
          PairProbe& pair = pairs[k];
          const auto& entry = table.of(pair.types[0], pair.types[1]).entry;
          if (!(pair.r2 < entry.cutoff2)) return;
          const PairState<double> at_rest{{}, pair.r2, {}, {}, {}, pair.weight};
          const VectorTerm<double> term = Potential::evaluate(at_rest, entry.parameters, {});
          pair.energy += term.energy;
          pair.force_over_r += term.conservative_over_r;
        });
  }

 private:
  [[nodiscard]] double temperature_at(double ramp_fraction) const {
    const Coefficients& c = this->settings();
    return repels ? c["T"] : c["Tstart"] + ramp_fraction * (c["Tstop"] - c["Tstart"]);
  }

  static double friction_of(const Coefficients& c) {
    return c["cutoff"] > 0 ? std::max(c["gamma"], is_extended ? c["gammaT"] : 0) : 0;
  }

  [[nodiscard]] typename Base::Coupling coupling_for(Coefficients c,
                                                     const PairSetting& /*setting*/) const override {
    const double cutoff = c["cutoff"];
    if (cutoff == 0) return {{}, 0};
    const bool interacts = friction_of(c) > 0 || Potential::has_conservative_force(c);
    return {{interacts ? cutoff * cutoff : 0, 0, Potential::parameters(c)}, cutoff};
  }

  double boltzmann_ = 0;
  NoiseStream noise_{0, Purpose::dpd_pair};
};

}  // namespace mote
