#pragma once

#include "core/portable.h"

namespace mote {

/// The largest power of two that does not exceed a positive value.
inline double power_of_two_below(double value) { return std::ldexp(1.0, std::ilogb(value)); }

/// Rounds terms to multiples of a power of two, q. Sums of such terms are exact, and so free of order,
/// while each term is below 2^51 q and each partial sum below 2^53 q. Beyond that they are ordinary sums.
class Quantum {
 public:
  /// The range of log2(q) in which squares of terms neither overflow nor underflow.
  static constexpr int least_exponent = -500;
  static constexpr int greatest_exponent = 460;

  /// The default rounds nothing.
  Quantum() = default;
  explicit Quantum(double q) : offset_(0x1.8p52 * q) {}

  /// The finest that keeps sums exact while the magnitudes of their terms add up to at most `bound`.
  static Quantum for_sums_below(double bound) {
    return std::isnormal(bound) ? Quantum(0x1p-50 * power_of_two_below(bound)) : Quantum();
  }

  /// Adding this pushes all bits below q out of a double.
  [[nodiscard]] MOTE_INLINE double offset() const { return offset_; }

  template <class Real>
  [[nodiscard]] MOTE_INLINE Real round(Real term) const {
    return (term + offset_) - offset_;
  }

  template <class Real>
  [[nodiscard]] MOTE_INLINE Real round_product(Real a, Real b) const {
    return mul_add(a, b, Real(offset_)) - offset_;
  }

 private:
  double offset_ = 0;
};

}  // namespace mote
