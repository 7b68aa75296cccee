#pragma once

#include "KOKKOS/elementary.h"
#include "KOKKOS/vector_pair_driver.h"
#include "potential/lennard_jones.h"

namespace mote {

/// The base of potentials between ellipsoids.
struct OrientedPotential {
  static constexpr PairNeeds needs{.orientations = true};
  static constexpr int noises = 0;

  /// 1, or 0 in two dimensions.
  using Shared = double;

  static constexpr auto interacts = &LennardJones::interacts;
};

/// The style for one of those.
template <class Potential>
class OrientedStyle : public PotentialStyle<Potential> {
  using Base = PotentialStyle<Potential>;

 public:
  using Base::Base;

  [[nodiscard]] PairNeeds needs() const final { return Potential::needs; }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const final {
    return add_pair_forces(
        VectorPairs<Potential>{pass, this->table(), weights, box, box.axes().z, {}, this->cutoff()}, lists);
  }

 private:
  [[nodiscard]] typename Base::Coupling coupling_for(Coefficients c,
                                                     const PairSetting& /*setting*/) const final {
    const double cutoff = c["cutoff"];
    if (cutoff == 0 || !Potential::interacts(c)) return {{}, cutoff};
    return {{cutoff * cutoff, 0, Potential::parameters(c)}, cutoff};
  }
};

}  // namespace mote
