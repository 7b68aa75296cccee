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

  [[nodiscard]] bool fits(const Tally& tally) const {
    return std::ranges::equal(tally.largest, exponents_, [](int largest, int exponent) {
      const int bits = best_bits + best_exponent(largest) - exponent;
      return largest == 0 || (bits >= least_bits && bits <= most_bits);
    });
  }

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

  PerQuantity<int> exponents_{Quantum::least_exponent, Quantum::least_exponent, Quantum::least_exponent};
};

}  // namespace mote
