#pragma once

#include <array>
#include <cstring>

#include "core/vec3.h"

namespace mote {

class State;

/// A sum of doubles of any magnitude whose value does not depend on their order or grouping.
///
/// The exponent range is cut into fixed bins of 28 bits, and each term is split among the bins it touches.
/// Bins are integers and never carry into each other, so each is exact for up to 2^35 terms. Only the four
/// highest are kept: all that is lost lies at least 84 bits below the largest term.
class ExactSum {
 public:
  MOTE_INLINE void add(double term) {
    std::uint64_t bits = 0;
    memcpy(&bits, &term, sizeof bits);
    const int exponent = static_cast<int>(bits >> 52U) & 0x7ff;
    if (exponent == 0) return;  // zero, or too small for a normal double
    if (exponent == 0x7ff) finite_ = false;

    const int leading_bit = exponent + 52;
    const int bin = leading_bit / bin_bits;
    if (bin > top_) raise_top_to(bin);

    // Line the mantissa up with three bins, its leading bit falling into the highest.
    const std::uint64_t mantissa = (bits << 11U) | (1ULL << 63U);
    const int in_highest = leading_bit - bin * bin_bits + 1;
    const std::uint64_t rest = mantissa << in_highest;
    const std::int64_t sign = term < 0 ? -1 : 1;
    add_to(top_ - bin, sign * static_cast<std::int64_t>(mantissa >> (64 - in_highest)));
    add_to(top_ - bin + 1, sign * static_cast<std::int64_t>(rest >> (64 - bin_bits)));
    add_to(top_ - bin + 2, sign * static_cast<std::int64_t>((rest << bin_bits) >> (64 - bin_bits)));
  }

  MOTE_INLINE void merge(const ExactSum& other) {
    finite_ = finite_ && other.finite_;
    if (other.top_ > top_) raise_top_to(other.top_);
    for (int k = 0; k < kept; ++k) add_to(top_ - other.top_ + k, other.bins_[k]);
  }

  /// NaN if a term was not finite.
  [[nodiscard]] double value() const;

  void keep(State& state);

 private:
  static constexpr int bin_bits = 28;
  static constexpr int kept = 4;

  MOTE_INLINE void add_to(int depth, std::int64_t part) {
    if (depth < kept) bins_[depth] += part;
  }

  MOTE_INLINE void raise_top_to(int bin) {
    const int rise = bin - top_;
    for (int k = kept - 1; k >= 0; --k) bins_[k] = k >= rise ? bins_[k - rise] : 0;
    top_ = bin;
  }

  std::array<std::int64_t, kept> bins_{};  // from the highest down
  int top_ = 0;
  bool finite_ = true;
};

/// Several sums that are reduced together.
template <int count>
struct ExactSums {
  std::array<ExactSum, count> sums;

  MOTE_INLINE ExactSum& operator[](int k) { return sums[k]; }
  [[nodiscard]] double value(int k) const { return sums[k].value(); }

  /// Adds the components of a vector to three consecutive sums.
  MOTE_INLINE void add(int first, const Vec3& terms) {
    for (int axis = 0; axis < 3; ++axis) sums[first + axis].add(terms[axis]);
  }
  [[nodiscard]] Vec3 vector(int first) const { return {value(first), value(first + 1), value(first + 2)}; }

  /// Adds xx, yy, zz, xy, xz and yz to six consecutive sums.
  MOTE_INLINE void add_outer_product(int first, const Vec3& a, const Vec3& b) {
    add(first, times(a, b));
    add(first + 3, {a.x * b.y, a.x * b.z, a.y * b.z});
  }

  [[nodiscard]] std::array<double, count> values() const {
    std::array<double, count> all{};
    for (int k = 0; k < count; ++k) all[k] = value(k);
    return all;
  }

  MOTE_INLINE void merge(const ExactSums& other) {
    for (int k = 0; k < count; ++k) sums[k].merge(other.sums[k]);
  }
};

}  // namespace mote
