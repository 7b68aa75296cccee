// What lets one function serve a host double, a SIMD pack and a GPU thread.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>

#if defined(__CUDACC__) || defined(__HIPCC__)
#define MOTE_INLINE __host__ __device__ inline
#else
#define MOTE_INLINE [[gnu::always_inline]] inline
#endif

#if defined(__FMA__) || defined(__FP_FAST_FMA) || defined(__aarch64__) || defined(__CUDA_ARCH__)
#define MOTE_FUSED_MULTIPLY_ADD
#endif

namespace mote {

using AtomId = std::int64_t;
using Step = std::int64_t;
using GroupMask = std::uint64_t;

// KOKKOS/simd.h has the same functions for packs, and they round alike.

/// a * b + c, fused wherever the hardware can.
MOTE_INLINE double mul_add(double a, double b, double c) {
#if defined(MOTE_FUSED_MULTIPLY_ADD)
  return ::fma(a, b, c);
#else
  return a * b + c;
#endif
}

MOTE_INLINE double select(bool condition, double yes, double no) { return condition ? yes : no; }
MOTE_INLINE double only_if(bool condition, double value) { return condition ? value : 0.0; }

MOTE_INLINE int larger(int a, int b) { return b > a ? b : a; }

/// One number, or a pack of consecutive ones.
template <class Real>
MOTE_INLINE Real load_as(const double* from) {
  if constexpr (std::is_same_v<Real, double>) {
    return *from;
  } else {
    return Real::load(from);
  }
}
MOTE_INLINE void store_at(double* to, double value) { *to = value; }

/// Adding this to a small number rounds it to an integer, which the lowest bits of the sum then hold.
inline constexpr double integer_shift = 0x1.8p52;

/// 2^k, from k + integer_shift.
MOTE_INLINE double two_to_the_shifted(double shifted) {
  std::uint64_t bits = 0;
  memcpy(&bits, &shifted, sizeof bits);
  bits = (bits + 1023) << 52U;
  memcpy(&shifted, &bits, sizeof bits);
  return shifted;
}

MOTE_INLINE std::uint64_t bits_of(double x) {
  std::uint64_t bits = 0;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

/// floor(log2 |x|) + 1023; 0 below the normal numbers.
MOTE_INLINE int biased_exponent(std::uint64_t bits) { return static_cast<int>(bits >> 52U) & 0x7ff; }
MOTE_INLINE int biased_exponent(double x) { return biased_exponent(bits_of(x)); }
inline constexpr int exponent_if_not_finite = 0x7ff;

/// floor(log2(x)) for a positive, normal x.
MOTE_INLINE double exponent_of(double x) { return biased_exponent(x) - 1023; }

// A potential's parameters are all numbers, so one that needs a table keeps its address as a number.

inline double address_of(const void* data) {
  return static_cast<double>(reinterpret_cast<std::uintptr_t>(data));
}

template <template <class> class Struct>
MOTE_INLINE Struct<double> read_at(double address) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return *reinterpret_cast<const Struct<double>*>(static_cast<std::intptr_t>(address));
}

using std::acos;
using std::cos;
using std::floor;
using std::log;
using std::sin;
using std::sqrt;

}  // namespace mote
