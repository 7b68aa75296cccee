#pragma once

#include "method/rotating_atoms.h"

namespace mote {

/// The moves of velocity Verlet for the rotation of spheres or ellipsoids.
class RotorMoves {
 public:
  static std::vector<Keyword> keywords(Rotor kind);

  RotorMoves(const Identity& fix, const Arguments& arguments, const Context& context, Rotor kind);

  void begin_run() const;

  /// Applies the torques for half a step, then turns the atoms for this time.
  void kick_and_turn(double time) const {
    kind_ == Rotor::sphere ? move_spheres(time) : move_ellipsoids(time);
  }

  void scale_spins(double factor) const;

  void move_spheres(double time) const;
  void move_ellipsoids(double time) const;

 private:
  [[nodiscard]] double half_kick_per_torque() const {
    return 0.5 * system_.clock.timestep() * system_.units.velocity_per_ft_m();
  }

  const System& system_;
  const Communicator& comm_;
  Log& log_;
  Identity fix_;
  Rotor kind_;
  double inertia_;  // of a sphere, over mass * radius^2
  bool updates_dipoles_;
  bool rotates_exactly_;
};

}  // namespace mote
