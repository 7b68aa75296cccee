#include "core/exact_sum.h"

#include <limits>

#include "core/state.h"

namespace mote {

void ExactSum::keep(State& state) {
  state("bins", bins_);
  state("top", top_);
  state("finite", finite_);
  state.require(top_ >= 0 && top_ < 100, "top");
}

double ExactSum::value() const {
  if (!finite_) return std::numeric_limits<double>::quiet_NaN();

  // Carrying turns the bins into the digits of the sum, which are the same however it was reached.
  constexpr int spare = 2;
  std::array<std::int64_t, kept + spare> digits{};  // from the lowest up
  const auto carry_out = [&](std::int64_t sign) {
    std::int64_t carry = 0;
    for (int k = 0; k < kept + spare; ++k) {
      carry += k < kept ? sign * bins_[kept - 1 - k] : 0;
      digits[k] = carry & ((std::int64_t{1} << bin_bits) - 1);
      carry >>= bin_bits;
    }
    return carry;
  };
  const bool negative = carry_out(1) < 0;
  if (negative) carry_out(-1);

  constexpr int exponent_bias = 1023 + 52;
  double magnitude = 0;
  for (int k = 0; k < kept + spare; ++k) {
    magnitude += std::ldexp(static_cast<double>(digits[k]), (top_ - kept + 1 + k) * bin_bits - exponent_bias);
  }
  return negative ? -magnitude : magnitude;
}

}  // namespace mote
