// The two moves that Verlet's integrators are made of. All use these, so that they round alike.
#pragma once

#include "system/system.h"

namespace mote {

class VerletMoves {
 public:
  explicit VerletMoves(const System& system)
      : x_(system.particles.x.view()),
        v_(system.particles.v.view()),
        f_(system.particles.f.view()),
        mass_(system.particles.mass.view()),
        box_(system.box),
        dt_(system.clock.timestep()),
        half_kick_(0.5 * dt_ * system.units.velocity_per_ft_m()) {}

  /// The velocity that a force gives atom i in half a step.
  [[nodiscard]] MOTE_INLINE Vec3 half_kick_of(int i, const Vec3& force) const {
    return (half_kick_ / mass_[i]) * force;
  }

  [[nodiscard]] MOTE_INLINE Vec3 force_for_half_kick(int i, const Vec3& velocity) const {
    return (mass_[i] / half_kick_) * velocity;
  }

  MOTE_INLINE void half_kick(int i) const { v_[i] += half_kick_of(i, f_[i]); }
  MOTE_INLINE void drift(int i) const { x_[i] += box_.grid_step(dt_ * v_[i]); }

  /// For a time that differs between the axes.
  MOTE_INLINE void drift(int i, const Vec3& time) const { x_[i] += box_.grid_step(times(time, v_[i])); }

 private:
  Rows<Vec3> x_;
  Rows<Vec3> v_;
  Rows<const Vec3> f_;
  Rows<const double> mass_;
  Box box_;
  double dt_;
  double half_kick_;
};

inline void half_kick(const System& system, GroupMask group) {
  const VerletMoves moves(system);
  for_each_in(system.particles, group, "half kick", KOKKOS_LAMBDA(int i) { moves.half_kick(i); });
}

inline void drift(const System& system, GroupMask group, const Vec3& time) {
  const VerletMoves moves(system);
  for_each_in(system.particles, group, "drift", KOKKOS_LAMBDA(int i) { moves.drift(i, time); });
}

inline void half_kick_and_drift(const System& system, GroupMask group) {
  const VerletMoves moves(system);
  for_each_in(
      system.particles, group, "half kick and drift", KOKKOS_LAMBDA(int i) {
        moves.half_kick(i);
        moves.drift(i);
      });
}

}  // namespace mote
