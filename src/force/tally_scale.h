#pragma once

#include "KOKKOS/tally.h"
#include "core/state.h"

namespace mote {

/// The quanta to which the energies and the virial of one kind of interaction are rounded. A tally knows its
/// largest terms, and so shows whether they were suitable. If not, it has to be made again.
class TallyScale {
 public:
  /// The default fits only a tally without terms.
  TallyScale() = default;
  explicit TallyScale(const Tally& tally) {
    std::ranges::transform(tally.largest, exponents_.begin(), best_exponent);
  }

  [[nodiscard]] bool is_too_fine_for(const Tally& tally) const { return bits_in(tally).second > most_bits; }
  [[nodiscard]] bool is_too_coarse_for(const Tally& tally) const { return bits_in(tally).first < least_bits; }

  [[nodiscard]] PerQuantity<Quantum> quanta() const {
    const auto quantum = [&](int k) { return Quantum(std::ldexp(1.0, exponents_[k])); };
    return {quantum(0), quantum(1), quantum(2)};
  }

  void keep(State& state) { state("exponents", exponents_); }

 private:
  // Of the largest term, above the quantum.
  static constexpr int least_bits = 35;
  static constexpr int best_bits = 42;
  static constexpr int most_bits = 48;

  static int best_exponent(int largest) {
    const int bound = (largest + 1) / 2 - 511;  // the term is below 2^bound
    return std::max(bound - best_bits, Quantum::least_exponent);
  }

  /// The least and the most, over the quantities that have terms.
  [[nodiscard]] std::pair<int, int> bits_in(const Tally& tally) const {
    std::pair range{best_bits, best_bits};
    for (std::size_t k = 0; k < exponents_.size(); ++k) {
      if (tally.largest[k] == 0) continue;
      const int bits = best_bits + best_exponent(tally.largest[k]) - exponents_[k];
      range = {std::min(range.first, bits), std::max(range.second, bits)};
    }
    return range;
  }

  PerQuantity<int> exponents_{Quantum::least_exponent, Quantum::least_exponent, Quantum::least_exponent};
};

}  // namespace mote
