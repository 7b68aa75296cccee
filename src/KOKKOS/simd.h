// The host's SIMD layer. Its parts, simd_*.h, are the only files that name Highway.
#pragma once

#include "KOKKOS/execution.h"
#include "core/single.h"

#if defined(MOTE_ON_HOST)

#include "KOKKOS/simd_noise.h"
#include "KOKKOS/simd_rows.h"

#else

namespace mote::simd {
inline constexpr int lanes = 1;
using Pack = double;
inline const char* instruction_set() { return "not used on a device"; }
}  // namespace mote::simd

#endif

namespace mote::simd {
// A single number is a pack of one.
MOTE_INLINE bool any(bool holds) { return holds; }
MOTE_INLINE double sum(double a) { return a; }
MOTE_INLINE std::uint64_t sum(std::uint64_t a) { return a; }
MOTE_INLINE std::uint64_t largest(std::uint64_t a) { return a; }
MOTE_INLINE std::uint64_t roughly_larger(std::uint64_t a, std::uint64_t b) { return a > b ? a : b; }
using mote::bits_of;
}  // namespace mote::simd
