#pragma once

#include "KOKKOS/buffer.h"
#include "KOKKOS/pair_table.h"

namespace mote {

/// A potential's table of coefficients in floats, for `precision mixed`.
template <class Potential>
class SingleTable {
 public:
  /// Returns whether floats have the range for it, which in SI units they seldom have.
  bool fill(const PairTable<Potential>& wide, std::span<const typename PairTable<Potential>::Row> wide_rows,
            double largest_charge) {
    std::vector<Row> rows;
    for (const auto& row : wide_rows) {
      rows.push_back({narrowed(row.entry)});
      if (!agree(row.entry, rows.back().entry, largest_charge * largest_charge, wide)) return false;
    }
    table_ = {rows_.assign(rows), wide.stride, wide.uniform, wide.reach, wide.smooth};
    return true;
  }

  [[nodiscard]] const PairTable<Potential, Single>& table() const { return table_; }

 private:
  using Row = typename PairTable<Potential, Single>::Row;
  using Wide = PairEntry<Potential, double>;
  using Narrow = PairEntry<Potential, Single>;

  static Narrow narrowed(const Wide& entry) {
    constexpr std::size_t members = sizeof(Wide) / sizeof(double);
    std::array<Single, members> numbers{};
    std::ranges::copy(std::bit_cast<std::array<double, members>>(entry), numbers.begin());
    return std::bit_cast<Narrow>(numbers);
  }

  /// Compares the two at some distances. Rounding alone stays far below the tolerance, and an overflow or an
  /// underflow does not.
  static bool agree(const Wide& wide, const Narrow& narrow, double charges,
                    const PairTable<Potential>& table) {
    const double range = wide.cutoff2 > 0 ? sqrt(wide.cutoff2) : table.reach;
    Term<double> sizes{0, 0};
    Term<double> errors{0, 0};
    for (const double r : {0.51 * range, 0.73 * range, 0.97 * range}) {
      const auto term_of = [&]<class Number>(const PairEntry<Potential, Number>& entry) {
        const PairTerm<Number> term =
            entry.with_charges(entry.uncharged_at(r * r), r * r, charges, 1, table.smooth);
        return Term<double>{widened(term.energy) + widened(term.coulomb_energy), widened(term.force_over_r)};
      };
      const Term<double> exact = term_of(wide);
      const Term<double> rounded = term_of(narrow);
      sizes = {sizes.energy + std::abs(exact.energy), sizes.force_over_r + std::abs(exact.force_over_r)};
      errors = {errors.energy + std::abs(rounded.energy - exact.energy),
                errors.force_over_r + std::abs(rounded.force_over_r - exact.force_over_r)};
    }
    constexpr double tolerance = 1e-3;
    return errors.energy <= tolerance * sizes.energy && errors.force_over_r <= tolerance * sizes.force_over_r;
  }

  Buffer<Row> rows_;
  PairTable<Potential, Single> table_;
};

}  // namespace mote
