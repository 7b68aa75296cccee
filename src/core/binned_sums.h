#pragma once

#include <array>

#include "core/portable.h"

namespace mote {

/// Sums of vectors of any magnitude whose value does not depend on their order or grouping (Demmel and Nguyen
/// 2015). It is small and quick enough to keep one per atom, which an ExactSum for each component is not.
///
/// The exponent range is cut into fixed bins of 30 bits, and each term is split among them. A bin is exact
/// for 2^24 terms. The three highest are kept, so all that is lost lies 60 bits below the largest component.
template <int width>
class BinnedSums {
 public:
  using Terms = std::array<double, width>;
  static constexpr int kept = 3;

  MOTE_INLINE void add(Terms terms) {
    int exponent = 0;
    for (const double term : terms) exponent = larger(exponent, biased_exponent(term));
    if (exponent == 0) return;
    make_room_for(exponent);
    for (int depth = 0; depth < kept; ++depth) {
      const double offset = offset_at(depth);
      for (int k = 0; k < width; ++k) {
        const double part = (terms[k] + offset) - offset;
        bins_[depth][k] += part;
        terms[k] -= part;
      }
    }
  }

  // The parts of add(), for a loop that splits many terms at once.
  MOTE_INLINE void make_room_for(int exponent) {
    raise_top_to(exponent < highest_bin * bin_bits ? larger(exponent / bin_bits, 1) : highest_bin);
  }
  [[nodiscard]] MOTE_INLINE double offset_at(int depth) const { return offset_of(top_ - depth); }
  MOTE_INLINE void add_parts(int depth, const Terms& parts) {
    for (int k = 0; k < width; ++k) bins_[depth][k] += parts[k];
  }

  MOTE_INLINE void merge(const BinnedSums& other) {
    raise_top_to(other.top_);
    const int drop = top_ - other.top_;
    for (int depth = drop; depth < kept; ++depth) {
      for (int k = 0; k < width; ++k) bins_[depth][k] += other.bins_[depth - drop][k];
    }
  }

  /// NaN if a term was not finite.
  [[nodiscard]] MOTE_INLINE double operator[](int k) const {
    return (bins_[0][k] + bins_[1][k]) + bins_[2][k];
  }

 private:
  static constexpr int bin_bits = 30;
  static constexpr int highest_bin = 66;  // the offset of the next would overflow

  /// As in Quantum, for a q that rounds the terms of all lower bins to zero.
  MOTE_INLINE static double offset_of(int bin) {
    const std::uint64_t bits = static_cast<std::uint64_t>(2 * (bin * bin_bits + 53) + 1) << 51U;
    double offset = 0;
    memcpy(&offset, &bits, sizeof offset);
    return offset;
  }

  MOTE_INLINE void raise_top_to(int bin) {
    const int rise = bin - top_;
    if (rise <= 0) return;
    for (int depth = kept - 1; depth >= 0; --depth)
      bins_[depth] = depth >= rise ? bins_[depth - rise] : Terms{};
    top_ = bin;
  }

  std::array<Terms, kept> bins_{};  // from the highest down
  int top_ = 0;
};

}  // namespace mote
