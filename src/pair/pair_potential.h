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
//   mix(a, b, mixer)             the coefficients of unlike types
//   cutoff(c)                    if it is not c["cutoff"]
//   tail(c)                      the TailCorrection for one pair of atoms
#pragma once

#include "KOKKOS/pair_driver.h"
#include "pair/type_pair_style.h"

namespace mote {

template <class Potential>
class PairPotential final : public TypePairStyle {
 public:
  using TypePairStyle::TypePairStyle;

  void prepare(const System& system) override {
    check_options(system);
    const int stride = system.atom_types() + 1;
    std::vector<Row> rows(static_cast<std::size_t>(stride) * stride);
    cutoff_ = force_scale_ = 0;
    bool uniform = true;
    for (int i = 1; i < stride; ++i) {
      for (int j = i; j < stride; ++j) {
        const Row row = rows[i * stride + j] = rows[j * stride + i] = {entry_for(coefficients_of(i, j))};
        uniform = uniform && as_numbers(row.entry) == as_numbers(rows[stride + 1].entry);
      }
    }
    table_ = {rows_.assign(rows), stride, uniform};
  }

  [[nodiscard]] double cutoff() const override { return cutoff_; }
  [[nodiscard]] double force_scale() const override { return force_scale_; }

  [[nodiscard]] TailCorrection tail(std::span<const double> atoms_by_type) const override {
    TailCorrection total;
    if constexpr (requires { &Potential::tail; }) {
      for (int i = 1; i < table_.stride; ++i) {
        for (int j = i; j < table_.stride; ++j) {
          const Coefficients coefficients = coefficients_of(i, j);
          if (cutoff_of(coefficients) == 0) continue;
          const double pairs = atoms_by_type[i] * atoms_by_type[j] * (i == j ? 0.5 : 1);
          total.energy += pairs * Potential::tail(coefficients).energy;
          total.virial += pairs * Potential::tail(coefficients).virial;
        }
      }
    }
    return total;
  }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const override {
    return add_pair_forces(pass, table_, lists, weights, box);
  }

 private:
  using Entry = PairEntry<Potential, double>;
  using Row = typename PairTable<Potential>::Row;

  [[nodiscard]] std::optional<Coefficients> mixed(const Coefficients& a,
                                                  const Coefficients& b) const override {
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

  Entry entry_for(const Coefficients& coefficients) {
    const double range = cutoff_of(coefficients);
    if (range == 0 || Potential::force_scale(coefficients) == 0) return {};
    Entry entry{range * range, 0, Potential::parameters(coefficients)};
    if (options.shift) entry.energy_shift = Potential::evaluate(entry.cutoff2, entry.parameters).energy;
    for (const double number : as_numbers(entry)) {
      if (!std::isfinite(number)) {
        fail("the pair coefficients overflow, or cannot be mixed; check their sizes and signs");
      }
    }
    cutoff_ = std::max(cutoff_, range);
    force_scale_ = std::max(force_scale_, std::abs(Potential::force_scale(coefficients)));
    return entry;
  }

  Buffer<Row> rows_;
  PairTable<Potential> table_;
  double cutoff_ = 0;
  double force_scale_ = 0;
};

template <class Potential>
bool register_pair(std::string name) {
  return pair_styles().add(std::move(name), {Potential::settings(), Potential::coefficients(),
                                             [](const std::string& style, const Syntax& coefficients) {
                                               return std::make_unique<PairPotential<Potential>>(
                                                   style, coefficients);
                                             }});
}

/// The cutoff that pair_style takes.
inline Parameter global_cutoff() { return arg::real("cutoff").above(0).at_most(1e100); }

/// The cutoff that may end a pair_coeff line.
inline Parameter own_cutoff() { return arg::real("cutoff").at_least(0).at_most(1e100).optional(); }

}  // namespace mote
