// What stands in for a Vec3 in a register, where no register is wide enough for one.
#pragma once

#include "core/vec3.h"

namespace mote::simd {

using Row = Vec3;
MOTE_INLINE Row load(const Vec3& from) { return from; }
MOTE_INLINE void store(Vec3& to, const Row& row) { to = row; }
MOTE_INLINE Row row_of(double value) { return {value, value, value, value}; }

MOTE_INLINE Row larger_magnitudes(const Row& largest, const Row& a) {
  return {::fmax(largest.x, ::fabs(a.x)), ::fmax(largest.y, ::fabs(a.y)), ::fmax(largest.z, ::fabs(a.z))};
}

using mote::cross;

}  // namespace mote::simd
