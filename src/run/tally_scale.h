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
    for (std::size_t k = 0; k < exponents_.size(); ++k) exponents_[k] = best_exponents(tally)[k];
  }

  [[nodiscard]] bool fits(const Tally& tally) const {
    for (std::size_t k = 0; k < exponents_.size(); ++k) {
      const int excess = best_exponents(tally)[k] - exponents_[k];
      if (squares_of(tally)[k] > 0 && (excess > most_bits - best_bits || excess < least_bits - best_bits)) return false;
    }
    return true;
  }

  [[nodiscard]] PerQuantity<Quantum> quanta() const {
    const auto quantum = [&](int k) { return Quantum(std::ldexp(1.0, exponents_[k])); };
    return {quantum(0), quantum(1), quantum(2)};
  }

  void keep(State& state) { state("exponents", exponents_); }

 private:
  // Of the largest term, above the quantum. With more, the 64 terms of a PartialTally could overflow 53 bits.
  static constexpr int least_bits = 35;
  static constexpr int best_bits = 42;
  static constexpr int most_bits = 47;

  static std::array<double, 3> squares_of(const Tally& tally) {
    return {tally.largest2.energy, tally.largest2.coulomb_energy, tally.largest2.virial};
  }

  static std::array<int, 3> best_exponents(const Tally& tally) {
    std::array<int, 3> exponents{};
    std::ranges::transform(squares_of(tally), exponents.begin(), [](double square) {
      const int bound = (biased_exponent(square) + 1) / 2 - 511;  // the term is below 2^bound
      return std::clamp(bound - best_bits, Quantum::least_exponent, Quantum::greatest_exponent);
    });
    return exponents;
  }

  std::array<int, 3> exponents_{Quantum::least_exponent, Quantum::least_exponent, Quantum::least_exponent};
};

}  // namespace mote
