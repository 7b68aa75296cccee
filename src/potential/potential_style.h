#pragma once

#include "KOKKOS/pair_driver.h"
#include "potential/type_pair_style.h"

namespace mote {

/// What the styles made of a potential share: its table of coefficients, for each pair of types.
template <class Potential>
class PotentialStyle : public TypePairStyle {
 public:
  using TypePairStyle::TypePairStyle;

  void prepare(const PairSetting& setting) override {
    check_options(setting);
    const int stride = setting.types + 1;
    const Rows<Row> table = rows_.prepare(static_cast<std::size_t>(stride) * stride);
    const HostAccess<Row> rows(table.data(), table.size());
    std::ranges::fill(rows, Row{inert_entry()});
    cutoff_ = 0;
    bool uniform = true;
    for (int i = 1; i < stride; ++i) {
      for (int j = i; j < stride; ++j) {
        if (covers(i, j)) {
          const Coefficients coefficients = coefficients_of(i, j);
          const auto coupling_of = [&](const TypePair& types) {
            return checked(coupling_for(with_type_properties(coefficients, types, setting), setting));
          };
          const Coupling coupling = coupling_of({i, j});
          rows[i * stride + j] = rows[j * stride + i] = {coupling.entry};
          if (is_ordered) rows[j * stride + i] = {coupling_of({j, i}).entry};
          cutoff_ = std::max(cutoff_, coupling.reach);
        }
        uniform = uniform && as_numbers(rows[i * stride + j].entry) == as_numbers(rows[stride + 1].entry);
      }
    }
    table_ = {table, stride, uniform, cutoff_};
    if constexpr (LongRanged<Potential>) table_.smooth = {setting.ewald_splitting, setting.ewald_cutoff};
    if (setting.precision == Precision::mixed) prepare_floats(rows.span(), setting);
  }

  [[nodiscard]] double cutoff() const final { return cutoff_; }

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

 protected:
  using Entry = PairEntry<Potential, double>;
  using Row = typename PairTable<Potential>::Row;

  /// Of one pair of types.
  struct Coupling {
    Entry entry;
    double reach;
  };

  [[nodiscard]] virtual Coupling coupling_for(Coefficients coefficients,
                                              const PairSetting& setting) const = 0;

  /// Adds what the potential needs to know of the two types, such as their sizes. A potential that tells the
  /// first from the second says so with a constant is_ordered.
  [[nodiscard]] virtual Coefficients with_type_properties(Coefficients coefficients,
                                                          const TypePair& /*types*/,
                                                          const PairSetting& /*setting*/) const {
    return coefficients;
  }

  /// For types that do not interact. The SIMD loop evaluates it all the same, and then discards the result.
  [[nodiscard]] virtual Entry inert_entry() const { return {}; }

  [[nodiscard]] const PairTable<Potential>& table() const { return table_; }

  static double cutoff_of(const Coefficients& coefficients) {
    if constexpr (requires { &Potential::cutoff; }) {
      return Potential::cutoff(coefficients);
    } else {
      return coefficients["cutoff"];
    }
  }

 private:
  static constexpr bool is_ordered = requires { Potential::is_ordered; };

  virtual void prepare_floats(std::span<const Row> /*rows*/, const PairSetting& /*setting*/) {}

  [[nodiscard]] std::optional<Coefficients> mixed([[maybe_unused]] const Coefficients& a,
                                                  [[maybe_unused]] const Coefficients& b) const final {
    if constexpr (requires { &Potential::mix; }) {
      return Potential::mix(a, b, Mixer{options.mixing});
    } else {
      return std::nullopt;
    }
  }

  static auto as_numbers(const Entry& entry) {
    return std::bit_cast<std::array<double, sizeof(Entry) / sizeof(double)>>(entry);
  }

  [[nodiscard]] Coupling checked(const Coupling& coupling) const {
    for (const double number : as_numbers(coupling.entry)) {
      if (!std::isfinite(number)) {
        fail("the coefficients of pair style {} overflow, or cannot be mixed; check their sizes and signs",
             origin().name);
      }
    }
    return coupling;
  }

  Buffer<Row> rows_;
  PairTable<Potential> table_;
  double cutoff_ = 0;
};

}  // namespace mote
