#pragma once

#include "core/vec3.h"

namespace mote {

/// A vector whose components are doubles or packs. Its arithmetic is the same for both, to the bit.
template <class Real>
struct Triple {
  Real x;
  Real y;
  Real z;
};

MOTE_INLINE Triple<double> to_triple(const Vec3& a) { return {a.x, a.y, a.z}; }
MOTE_INLINE Vec3 to_vec(const Triple<double>& a) { return {a.x, a.y, a.z}; }

template <class Real>
MOTE_INLINE Triple<Real> operator+(const Triple<Real>& a, const Triple<Real>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class Real>
MOTE_INLINE Triple<Real> operator-(const Triple<Real>& a, const Triple<Real>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class Real>
MOTE_INLINE Triple<Real> operator*(Real s, const Triple<Real>& a) {
  return {s * a.x, s * a.y, s * a.z};
}

template <class Condition, class Real>
MOTE_INLINE Triple<Real> only_if(Condition holds, const Triple<Real>& a) {
  return {only_if(holds, a.x), only_if(holds, a.y), only_if(holds, a.z)};
}

template <class Real>
MOTE_INLINE Real dot(const Triple<Real>& a, const Triple<Real>& b) {
  return mul_add(a.x, b.x, mul_add(a.y, b.y, a.z * b.z));
}

template <class Real>
MOTE_INLINE Triple<Real> cross(const Triple<Real>& a, const Triple<Real>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace mote
