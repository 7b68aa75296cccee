#pragma once

#include "KOKKOS/force_pass.h"
#include "system/system.h"

namespace mote {

/// What the friction and the noise between pairs were last computed from. The virial is asked for later, when
/// the velocities have moved on, and must be that of the forces all the same.
class PairFriction {
 public:
  explicit PairFriction(System& system)
      : system_(system), velocities_(system.particles, "pair friction: its last velocities") {}

  void take_present_state(bool is_thermal) {
    Particles& atoms = system_.particles;
    copy_rows(velocities_->raw(), atoms.v.raw(), sizeof(Vec3), atoms.count());
    moment_ = {system_.clock.noise_tick(), system_.clock.timestep(), system_.clock.ramp(0, 1), is_thermal};
  }

  [[nodiscard]] Field<Vec3>& velocities() const { return *velocities_; }
  [[nodiscard]] const BathMoment& moment() const { return moment_; }

  void keep(State& state) {
    state("noise tick", moment_.noise_tick);
    state("timestep", moment_.timestep);
    state("ramp fraction", moment_.ramp_fraction);
    state("is thermal", moment_.is_thermal);
  }

 private:
  System& system_;
  ScopedField<Vec3> velocities_;
  BathMoment moment_;
};

}  // namespace mote
