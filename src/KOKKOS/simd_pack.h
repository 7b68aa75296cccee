// Packs of doubles and of floats. Each operation rounds as its scalar twin does.
#pragma once

// Vectors without a size cannot be members of a struct.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_DISABLE_PCLMUL_AES
#include <hwy/highway.h>

#include <array>
#include <limits>

#include "core/single.h"

namespace mote::simd {

namespace hn = hwy::HWY_NAMESPACE;

// At most 256 bits: that is one Vec3, and wider packs would mostly hold the padding of short neighbour lists.
template <class Number>
using TagOf = hn::CappedTag<Number, 32 / sizeof(Number)>;
using Doubles = TagOf<double>;
using Floats = TagOf<float>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Doubles()));

template <class T>
using PerLane = std::array<T, lanes>;

template <class Number>
struct PackOf {
  using Tag = TagOf<Number>;
  static constexpr bool is_single = std::is_same_v<Number, float>;
  static constexpr int width = static_cast<int>(hn::MaxLanes(Tag()));
  using Each = std::array<Number, width>;

  hn::Vec<Tag> values;

  PackOf() = default;
  MOTE_INLINE explicit PackOf(hn::Vec<Tag> raw) : values(raw) {}
  // NOLINTNEXTLINE(google-explicit-constructor): potentials write `2 * x` for doubles and packs alike
  MOTE_INLINE PackOf(double value) : values(hn::Set(Tag(), static_cast<Number>(value))) {}
  MOTE_INLINE explicit PackOf(Single value) : values(hn::Set(Tag(), value.value)) {}
  MOTE_INLINE explicit PackOf(const Each& each) : values(hn::LoadU(Tag(), each.data())) {}
  MOTE_INLINE static PackOf load(const Number* from) { return PackOf(hn::LoadU(Tag(), from)); }
  MOTE_INLINE friend void store_at(Number* to, PackOf a) { hn::StoreU(a.values, Tag(), to); }

  [[nodiscard]] MOTE_INLINE Each each() const {
    Each result;
    hn::StoreU(values, Tag(), result.data());
    return result;
  }

  struct Mask {
    hn::Mask<Tag> bits;

    MOTE_INLINE friend PackOf select(Mask mask, PackOf yes, PackOf no) {
      return PackOf(hn::IfThenElse(mask.bits, yes.values, no.values));
    }
    MOTE_INLINE friend PackOf only_if(Mask mask, PackOf a) {
      return PackOf(hn::IfThenElseZero(mask.bits, a.values));
    }
  };

  MOTE_INLINE friend PackOf operator+(PackOf a, PackOf b) { return PackOf(hn::Add(a.values, b.values)); }
  MOTE_INLINE friend PackOf operator-(PackOf a, PackOf b) { return PackOf(hn::Sub(a.values, b.values)); }
  MOTE_INLINE friend PackOf operator*(PackOf a, PackOf b) { return PackOf(hn::Mul(a.values, b.values)); }
  MOTE_INLINE friend PackOf operator/(PackOf a, PackOf b) { return PackOf(hn::Div(a.values, b.values)); }
  MOTE_INLINE friend PackOf operator-(PackOf a) { return PackOf(hn::Neg(a.values)); }
  MOTE_INLINE friend Mask operator<(PackOf a, PackOf b) { return {hn::Lt(a.values, b.values)}; }
  MOTE_INLINE friend Mask operator>(PackOf a, PackOf b) { return b < a; }
  MOTE_INLINE friend Mask operator>=(PackOf a, PackOf b) { return {hn::Ge(a.values, b.values)}; }

  MOTE_INLINE friend PackOf sqrt(PackOf a) { return PackOf(hn::Sqrt(a.values)); }
  MOTE_INLINE friend PackOf floor(PackOf a) { return PackOf(hn::Floor(a.values)); }

  MOTE_INLINE friend PackOf mul_add(PackOf a, PackOf b, PackOf c) {
#if !defined(MOTE_FUSED_MULTIPLY_ADD)
    return a * b + c;
#elif HWY_NATIVE_FMA
    return PackOf(hn::MulAdd(a.values, b.values, c.values));
#else
    Each result = c.each();
    for (int lane = 0; lane < width; ++lane) {
      result[lane] = std::fma(a.each()[lane], b.each()[lane], result[lane]);
    }
    return PackOf(result);
#endif
  }

  MOTE_INLINE friend PackOf two_to_the_shifted(PackOf shifted) {
    const auto biased = hn::Add(hn::BitCast(Bits(), shifted.values), hn::Set(Bits(), exponent_bias));
    return PackOf(hn::BitCast(Tag(), hn::ShiftLeft<fraction_bits>(biased)));
  }

  MOTE_INLINE friend PackOf exponent_of(PackOf x) {
    constexpr auto counts_in_ones = static_cast<Number>(std::uint64_t{1} << fraction_bits);
    const auto biased = hn::BitCast(Tag(), hn::ShiftRight<fraction_bits>(hn::BitCast(Bits(), x.values)));
    return PackOf(hn::Or(biased, hn::Set(Tag(), counts_in_ones))) - (counts_in_ones + exponent_bias);
  }

  // For the functions that KOKKOS/elementary.h lacks. A vector library would round otherwise than the scalar
  // one.
  MOTE_INLINE friend PackOf acos(PackOf a) {
    return a.lane_by_lane([](Number x) { return std::acos(x); });
  }
  MOTE_INLINE friend PackOf log(PackOf a) {
    return a.lane_by_lane([](Number x) { return std::log(x); });
  }

 private:
  using Bits = hn::RebindToUnsigned<Tag>;
  static constexpr int fraction_bits = std::numeric_limits<Number>::digits - 1;
  static constexpr int exponent_bias = std::numeric_limits<Number>::max_exponent - 1;

  template <class Function>
  [[nodiscard]] MOTE_INLINE PackOf lane_by_lane(Function function) const {
    Each results = each();
    for (Number& value : results) value = function(value);
    return PackOf(results);
  }
};

using Pack = PackOf<double>;
using PackMask = Pack::Mask;
using SinglePack = PackOf<float>;

MOTE_INLINE PackMask first_lanes(int count) { return {hn::FirstN(Doubles(), count)}; }
MOTE_INLINE bool any(PackMask mask) { return !hn::AllFalse(Doubles(), mask.bits); }
MOTE_INLINE bool any(SinglePack::Mask mask) { return !hn::AllFalse(Floats(), mask.bits); }
MOTE_INLINE SinglePack at_most(SinglePack a, SinglePack limit) {
  return SinglePack(hn::Min(limit.values, a.values));
}
MOTE_INLINE double sum(Pack a) { return hn::GetLane(hn::SumOfLanes(Doubles(), a.values)); }

/// The bits of each double in a pack, as an unsigned integer.
struct PackBits {
  using Tag = hn::RebindToUnsigned<Doubles>;
  hn::Vec<Tag> values = hn::Zero(Tag());

  MOTE_INLINE void operator+=(PackBits other) { values = hn::Add(values, other.values); }
};

MOTE_INLINE PackBits bits_of(Pack a) { return {hn::BitCast(PackBits::Tag(), a.values)}; }
MOTE_INLINE std::uint64_t sum(PackBits a) { return hn::GetLane(hn::SumOfLanes(PackBits::Tag(), a.values)); }
MOTE_INLINE std::uint64_t largest(PackBits a) {
  return hn::GetLane(hn::MaxOfLanes(PackBits::Tag(), a.values));
}

/// Only the upper 32 bits are sure to be those of the larger, which takes one instruction.
MOTE_INLINE PackBits roughly_larger(PackBits a, PackBits b) {
#if HWY_TARGET == HWY_SCALAR
  return {hn::Max(a.values, b.values)};
#else
  const hn::Repartition<std::uint32_t, Doubles> halves;
  return {
      hn::BitCast(PackBits::Tag(), hn::Max(hn::BitCast(halves, a.values), hn::BitCast(halves, b.values)))};
#endif
}

/// The pack that stands for many of a double or a Single.
template <class Number>
using PackFor = std::conditional_t<InFloats<Number>, SinglePack, Pack>;

/// The lanes of a pack of either kind, as doubles.
template <class Real>
using Widened = std::array<Pack, Real::width / lanes>;

MOTE_INLINE Widened<Pack> widened(Pack a) { return {a}; }

MOTE_INLINE Widened<SinglePack> widened(SinglePack a) {
#if HWY_TARGET == HWY_SCALAR
  return {Pack(hn::PromoteTo(Doubles(), a.values))};
#else
  const hn::Half<Floats> half;
  return {Pack(hn::PromoteTo(Doubles(), hn::LowerHalf(half, a.values))),
          Pack(hn::PromoteTo(Doubles(), hn::UpperHalf(half, a.values)))};
#endif
}

template <class Real>
MOTE_INLINE Real narrowed(const Widened<Real>& a) {
  if constexpr (!InFloats<Real>) {
    return a[0];
  } else {
#if HWY_TARGET == HWY_SCALAR
    return Real(hn::GetLane(a[0].values));
#else
    const hn::Half<Floats> half;
    return Real(hn::Combine(Floats(), hn::DemoteTo(half, a[1].values), hn::DemoteTo(half, a[0].values)));
#endif
  }
}

inline const char* instruction_set() { return hwy::TargetName(HWY_TARGET); }

}  // namespace mote::simd
