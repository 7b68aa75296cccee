#pragma once

#include <numbers>

#include "KOKKOS/totals.h"
#include "comm/fault.h"
#include "method/external_force.h"

namespace mote {

/// The energy of an atom at a distance from a wall, shifted to zero at the cutoff.
class WallPotential {
 public:
  enum class Kind { lj93, lj126, lj1043, harmonic };

  WallPotential(Kind kind, double epsilon, double sigma, double cutoff)
      : kind_(kind), epsilon_(epsilon), sigma_(sigma), cutoff_(cutoff) {
    if (epsilon < 0 || sigma < 0) {
      fail("a wall's epsilon and sigma must not be negative; check its variables");
    }
    shift_ = at(cutoff).energy;
  }

  struct Push {
    double energy;
    double force;  ///< away from the wall
  };

  [[nodiscard]] MOTE_INLINE double cutoff() const { return cutoff_; }

  [[nodiscard]] MOTE_INLINE Push at(double r) const {
    if (kind_ == Kind::harmonic) {
      return {epsilon_ * (cutoff_ - r) * (cutoff_ - r), 2 * epsilon_ * (cutoff_ - r)};
    }
    const double third = (sigma_ / r) * (sigma_ / r) * (sigma_ / r);
    const double sixth = third * third;
    if (kind_ == Kind::lj93) {
      return {epsilon_ * third * (2.0 / 15 * sixth - 1) - shift_, epsilon_ * third * (1.2 * sixth - 3) / r};
    }
    if (kind_ == Kind::lj1043) {
      const double fourth = third * (sigma_ / r);
      const double deeper = r + 0.61 / std::numbers::sqrt2 * sigma_;  // to the layers behind the first
      const double bulk = std::numbers::sqrt2 * (sigma_ / deeper) * (sigma_ / deeper) * (sigma_ / deeper);
      const double scale = 2 * std::numbers::pi * epsilon_;
      return {scale * (fourth * (0.4 * sixth - 1) - bulk / 3) - shift_,
              scale * (4 * fourth * (sixth - 1) / r - bulk / deeper)};
    }
    return {4 * epsilon_ * sixth * (sixth - 1) - shift_, 24 * epsilon_ * sixth * (2 * sixth - 1) / r};
  }

 private:
  Kind kind_;
  double epsilon_;
  double sigma_;
  double cutoff_;
  double shift_ = 0;
};

struct WallSums {
  ForceSums sums;
  FirstAtom inside_wall;

  MOTE_INLINE void merge(const WallSums& other) {
    sums.merge(other.sums);
    inside_wall.merge(other.inside_wall);
  }

  /// Pushes an atom that is at `distance` from the wall, in the direction `away` of length 1.
  template <class Potential>
  MOTE_INLINE void push(const Potential& potential, double distance, const Vec3& away, AtomId id,
                        Vec3& force) {
    if (distance >= potential.cutoff()) return;
    if (distance <= 0) return inside_wall.merge({id});
    const WallPotential::Push term = potential.at(distance);
    force += term.force * away;
    sums.add_energy(term.energy);
    sums.add_force(-term.force * away);
    sums.add_virial(distance * away, term.force * away);
  }

  void note_fault(const Fix& fix, const Clock& clock, Faults& faults) const {
    if (!inside_wall.exists()) return;
    faults.note({clock.step(), Fault::Kind::lost, inside_wall.id,
                 fmt::format("atom {} is on or behind the wall of fix {}; start all atoms clear of it, or "
                             "shorten the timestep",
                             inside_wall.id, fix.id())});
  }
};

}  // namespace mote
