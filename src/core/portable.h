// What lets one function serve a host double, a SIMD pack and a GPU thread.
#pragma once

#include <cmath>
#include <cstdint>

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

using std::acos;
using std::cos;
using std::exp;
using std::log;
using std::sin;
using std::sqrt;

}  // namespace mote
