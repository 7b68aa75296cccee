#pragma once

#include "system/rotors.h"
#include "system/system.h"

namespace mote {

/// The angular momentum, in the atom's own axes, and the energy.
struct SpinTerms {
  explicit SpinTerms(System& system) : atoms(system), to_energy(system.units.energy_per_mv2) {
    system.assign_masses();
  }

  [[nodiscard]] MOTE_INLINE Vec3 momentum(int i) const {
    return to_energy * times(atoms.moments(i), atoms.spin(i));
  }
  [[nodiscard]] MOTE_INLINE double energy(int i) const {
    return atoms.has_size(i) ? 0.5 * dot(momentum(i), atoms.spin(i)) : 0;
  }

  Rotors atoms;
  double to_energy;
};

}  // namespace mote
