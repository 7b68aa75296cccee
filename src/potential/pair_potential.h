// Makes a pair style of a potential. A potential is a struct with:
//
//   settings(), coefficients()   the Syntax of pair_style, and of pair_coeff after the types
//   Parameters<Real>             what the kernel needs, as members of type Real
//   parameters(c)                those, from the deck's Coefficients
//   evaluate(r2, parameters)     energy and force, for a number or a pack
//
// and, where it has them:
//
//   mix(a, b, mixer)             the coefficients of unlike types, apart from the cutoff
//   interacts(c)                 false for coefficients that switch it off, also for atoms in one place
//   cutoff(c)                    if it is not c["cutoff"]
//   tail(c)                      the TailCorrection for one pair of atoms
//   needs_doubles                a constant that exempts it from `precision mixed`
//   is_never_shifted             a constant that exempts it from `pair_modify shift`
//
// A last coefficient "coulomb_cutoff" that a line leaves out takes the value of its "cutoff".
//
// potential/coulomb.h adds charges to a potential. For forces that depend on more than the distance, see
// pair/dpd.cpp.
#pragma once

#include "potential/potential_style.h"
#include "potential/single_table.h"

namespace mote {

template <class Potential>
PairEntry<Potential, double> entry_of(const Coefficients& coefficients, double cutoff, bool is_shifted) {
  PairEntry<Potential, double> entry{cutoff * cutoff, 0, Potential::parameters(coefficients)};
  if (is_shifted && cutoff > 0 && !requires { Potential::is_never_shifted; }) {
    entry.energy_shift = Potential::evaluate(entry.cutoff2, entry.parameters).energy;
  }
  return entry;
}

template <class Potential>
class PairPotential : public PotentialStyle<Potential> {
  using Base = PotentialStyle<Potential>;

 public:
  using Base::Base;

  [[nodiscard]] PairNeeds needs() const override {
    PairNeeds needs{.charges = Charged<Potential>, .excluded_pairs = Damped<Potential>};
    if constexpr (LongRanged<Potential>) needs.ewald_cutoff = Potential::coulomb_cutoff(this->settings());
    return needs;
  }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const override {
    if constexpr (takes_floats) {
      if (pass.in_floats && floats_fit_) {
        return add_pair_forces(ScalarPairs<Potential, Single>{pass, floats_.table(), weights, box}, lists);
      }
    }
    return add_pair_forces(ScalarPairs<Potential, double>{pass, this->table(), weights, box}, lists);
  }

  void probe(const Rows<PairProbe>& pairs) const final {
    const PairTable<Potential> table = this->table();
    for_each(
        "probe pairs", static_cast<int>(pairs.size()), KOKKOS_LAMBDA(int k) {
          PairProbe& pair = pairs[k];
          const auto& entry = table.of(pair.types[0], pair.types[1]).entry;
          if (!(pair.r2 < table.reach * table.reach)) return;
          const Term<double> bare = pair.weight == 0 ? Term<double>{0, 0} : entry.uncharged_at(pair.r2);
          const PairTerm<double> term =
              entry.with_charges({pair.weight * bare.energy, pair.weight * bare.force_over_r}, pair.r2,
                                 pair.charge_product, pair.coulomb_weight, table.smooth);
          pair.energy += term.energy;
          pair.coulomb_energy += term.coulomb_energy;
          pair.force_over_r += term.force_over_r;
        });
  }

  [[nodiscard]] std::string why_not_mixed() const final {
    if (!takes_floats) return Base::why_not_mixed();
    if (floats_fit_) return {};
    return fmt::format("in these units the numbers of pair style {} are beyond the range of floats",
                       this->origin().name);
  }

 private:
  static constexpr bool takes_floats = !requires { Potential::needs_doubles; };

  void prepare_floats([[maybe_unused]] std::span<const typename Base::Row> rows,
                      [[maybe_unused]] const PairSetting& setting) final {
    if constexpr (takes_floats) floats_fit_ = floats_.fill(this->table(), rows, setting.largest_charge);
  }

  static bool interacts([[maybe_unused]] const Coefficients& coefficients) {
    if constexpr (requires { &Potential::force_scale; }) {  // how plugins of interface 1 say it
      return Potential::force_scale(coefficients) != 0;
    } else if constexpr (requires { &Potential::interacts; }) {
      return Potential::interacts(coefficients);
    } else {
      return true;
    }
  }

  [[nodiscard]] typename Base::Coupling coupling_for(
      Coefficients coefficients, [[maybe_unused]] const PairSetting& setting) const final {
    const double range = Base::cutoff_of(coefficients);
    const bool acts = range > 0 && interacts(coefficients);
    typename Base::Coupling coupling{this->inert_entry(), range};
    if constexpr (LongRanged<Potential>) {
      if (needs().ewald_cutoff != setting.ewald_cutoff) {
        fail("an Ewald sum has one Coulomb cutoff, not {:g} and {:g}; make them the same",
             needs().ewald_cutoff, setting.ewald_cutoff);
      }
      coefficients.set("coulomb_cutoff", setting.ewald_cutoff);
    }
    if constexpr (Charged<Potential>) {
      coefficients.set("coulomb_constant", setting.coulomb_constant);
      coupling.reach = std::max(range, Potential::coulomb_cutoff(coefficients));
    }
    if (Charged<Potential> || acts) {
      coupling.entry = entry_of<Potential>(coefficients, acts ? range : 0, this->options.shift);
    }
    return coupling;
  }

  SingleTable<Potential> floats_;
  bool floats_fit_ = false;
};

template <class Potential, class Implementation = PairPotential<Potential>>
bool register_pair(std::string name) {
  return pair_styles().add(
      std::move(name), {Potential::settings(), Potential::coefficients(),
                        [](const StyleOrigin& origin) { return std::make_unique<Implementation>(origin); }});
}

/// The cutoff that pair_style takes.
inline Parameter global_cutoff() { return arg::real("cutoff").at_least(0); }

/// A cutoff that may end a line.
inline Parameter own_cutoff(std::string name = "cutoff") {
  return arg::real(std::move(name)).at_least(0).optional();
}

}  // namespace mote
