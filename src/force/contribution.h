#pragma once

#include <array>

namespace mote {

/// The energy and virial of one kind of interaction, over all ranks.
struct Contribution {
  double energy = 0;
  double coulomb_energy = 0;       ///< a part of `energy`
  std::array<double, 6> virial{};  ///< xx, yy, zz, xy, xz, yz

  Contribution& operator+=(const Contribution& other) {
    energy += other.energy;
    coulomb_energy += other.coulomb_energy;
    for (int k = 0; k < 6; ++k) virial[k] += other.virial[k];
    return *this;
  }
};

}  // namespace mote
