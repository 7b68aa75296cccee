// The host's SIMD layer. Its parts, simd_*.h, are the only files that name Highway.
#pragma once

#include "KOKKOS/execution.h"
#include "core/single.h"

#if defined(MOTE_ON_HOST)

#include "KOKKOS/simd_noise.h"
#include "KOKKOS/simd_rows.h"

#else

#include "KOKKOS/plain_rows.h"
#include "KOKKOS/triple.h"

namespace mote::simd {
inline constexpr int lanes = 1;
using Pack = double;
inline const char* instruction_set() { return "not used on a device"; }

template <class T>
using PerLane = std::array<T, 1>;
MOTE_INLINE PerLane<Row> rows_of(const Triple<Pack>& a) { return {to_vec(a)}; }
MOTE_INLINE Triple<Pack> columns_of(const PerLane<Row>& rows) { return to_triple(rows[0]); }

template <class Packed, class Stored>
MOTE_INLINE Packed gather_struct(const PerLane<const Stored*>& structs) {
  Packed packed;
  memcpy(static_cast<void*>(&packed), structs[0], sizeof packed);
  return packed;
}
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
