// Makes a pair style of a potential. A potential is a struct with:
//
//   settings(), coefficients()   the Syntax of pair_style, and of pair_coeff after the types
//   Parameters<Real>             what the kernel needs, as members of type Real
//   parameters(c)                those, from the deck's Coefficients
//   evaluate(r2, parameters)     energy and force, for a double or a pack
//   force_scale(c)               a typical force; 0 if there is no interaction
//
// and, where it has them:
//
//   mix(a, b, mixer)             the coefficients of unlike types, apart from the cutoff
//   cutoff(c)                    if it is not c["cutoff"]
//   tail(c)                      the TailCorrection for one pair of atoms
//
// pair/coulomb.h adds charges to a potential.
#pragma once

#include "KOKKOS/pair_driver.h"
#include "pair/type_pair_style.h"

namespace mote {

template <class Potential>
class PairPotential : public TypePairStyle {
 public:
  using TypePairStyle::TypePairStyle;

  [[nodiscard]] bool needs_charges() const final { return Charged<Potential>; }

  void prepare(const PairSetting& setting) final {
    check_options(setting);
    const int stride = setting.types + 1;
    std::vector<Row> rows(static_cast<std::size_t>(stride) * stride, Row{inert_entry()});
    cutoff_ = 0;
    scales_ = {};
    bool uniform = true;
    for (int i = 1; i < stride; ++i) {
      for (int j = i; j < stride; ++j) {
        if (covers(i, j)) {
          rows[i * stride + j] = rows[j * stride + i] = {entry_for(
              coefficients_of(i, j), setting, setting.atoms_by_type[i] * setting.atoms_by_type[j] > 0)};
        }
        uniform = uniform && as_numbers(rows[i * stride + j].entry) == as_numbers(rows[stride + 1].entry);
      }
    }
    table_ = {rows_.assign(rows), stride, uniform};
  }

  [[nodiscard]] double cutoff() const final { return cutoff_; }
  [[nodiscard]] ForceScales force_scales() const final { return scales_; }

  [[nodiscard]] TailCorrection tail([[maybe_unused]] std::span<const double> atoms_by_type) const final {
    TailCorrection total;
    if constexpr (requires { &Potential::tail; }) {
      for (const auto& [i, j] : type_pairs({1, table_.stride - 1}, {1, table_.stride - 1})) {
        if (!options.tail || !covers(i, j) || cutoff_of(coefficients_of(i, j)) == 0) continue;
        const TailCorrection one_pair = Potential::tail(coefficients_of(i, j));
        const double pairs = atoms_by_type[i] * atoms_by_type[j] * (i == j ? 0.5 : 1);
        total += {pairs * one_pair.energy, pairs * one_pair.virial};
      }
    }
    return total;
  }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const final {
    return add_pair_forces(ScalarPairs<Potential>{pass, table_, weights, box}, lists);
  }

 protected:
  using Entry = PairEntry<Potential, double>;

  /// For types that do not interact. The SIMD loop evaluates it all the same, and then discards the result.
  [[nodiscard]] virtual Entry inert_entry() const { return {}; }

 private:
  using Row = typename PairTable<Potential>::Row;

  [[nodiscard]] std::optional<Coefficients> mixed([[maybe_unused]] const Coefficients& a,
                                                  [[maybe_unused]] const Coefficients& b) const final {
    if constexpr (requires { &Potential::mix; }) {
      return Potential::mix(a, b, Mixer{options.mixing});
    } else {
      return std::nullopt;
    }
  }

  static double cutoff_of(const Coefficients& coefficients) {
    if constexpr (requires { &Potential::cutoff; }) {
      return Potential::cutoff(coefficients);
    } else {
      return coefficients["cutoff"];
    }
  }

  static auto as_numbers(const Entry& entry) {
    return std::bit_cast<std::array<double, sizeof(Entry) / sizeof(double)>>(entry);
  }

  // NOLINTNEXTLINE(performance-unnecessary-value-param): a charged potential adds to them
  Entry entry_for(Coefficients coefficients, [[maybe_unused]] const PairSetting& setting, bool occurs) {
    const double range = cutoff_of(coefficients);
    const double scale = range > 0 ? std::abs(Potential::force_scale(coefficients)) : 0;
    cutoff_ = std::max(cutoff_, range);
    if (occurs) scales_.add(scale);
    if constexpr (Charged<Potential>) {
      coefficients.set("coulomb_constant", setting.coulomb_constant);
      const double reach = Potential::coulomb_cutoff(coefficients);
      cutoff_ = std::max(cutoff_, reach);
      // That between the largest charges, a third of the cutoff apart.
      if (occurs && reach > 0) {
        scales_.add(setting.coulomb_constant * std::pow(3 * setting.largest_charge / reach, 2));
      }
    } else if (scale == 0) {
      return inert_entry();
    }

    Entry entry{scale == 0 ? 0 : range * range, 0, Potential::parameters(coefficients)};
    if (options.shift && scale != 0 && !requires { Potential::is_never_shifted; }) {
      entry.energy_shift = Potential::evaluate(entry.cutoff2, entry.parameters).energy;
    }
    for (const double number : as_numbers(entry)) {
      if (!std::isfinite(number)) {
        fail("the coefficients of pair style {} overflow, or cannot be mixed; check their sizes and signs",
             origin().name);
      }
    }
    return entry;
  }

  Buffer<Row> rows_;
  PairTable<Potential> table_;
  double cutoff_ = 0;
  ForceScales scales_;
};

template <class Potential, class Implementation = PairPotential<Potential>>
bool register_pair(std::string name) {
  return pair_styles().add(
      std::move(name), {Potential::settings(), Potential::coefficients(),
                        [](const StyleOrigin& origin) { return std::make_unique<Implementation>(origin); }});
}

/// The cutoff that pair_style takes.
inline Parameter global_cutoff() { return arg::real("cutoff").above(0); }

/// A cutoff that may end a line.
inline Parameter own_cutoff(std::string name = "cutoff") {
  return arg::real(std::move(name)).at_least(0).optional();
}

}  // namespace mote
