#pragma once

#include "KOKKOS/force_pass.h"

namespace mote {

/// A function's value, and its derivative.
template <class Real>
struct Sloped {
  Real value;
  Real slope;
};

/// From an energy as a function of r. Atoms in one place have no direction to push each other in.
template <class Real>
MOTE_INLINE Term<Real> bond_term(Real r, const Sloped<Real>& energy) {
  return {energy.value, energy.slope * only_if(r > 0.0, -1.0 / r)};
}

}  // namespace mote
