#pragma once

#include "method/rotating_atoms.h"
#include "method/verlet_moves.h"
#include "modify/fix.h"

namespace mote {

/// Velocity Verlet for translation and rotation. A style says how its atoms turn.
class RotatingNve : public Fix {
 public:
  RotatingNve(const Identity& identity, const Context& context, Rotor kind)
      : Fix(identity,
            {{Hook::initial_integrate, Hook::final_integrate}, Role::integrator, {.rotation = true}}),
        system_(context.system),
        comm_(context.comm) {
    require_rotors(system_, kind, "fix " + identity.style);
  }

  void begin_run() override { require_sizes(system_, comm_, identity()); }

  void initial_integrate() final {
    half_kick_and_drift(system_, group());
    kick_and_turn(system_.clock.timestep());
  }

  void final_integrate() final {
    half_kick(system_, group());
    kick_and_turn(0);
  }

  /// Applies the torques for half a step, then turns the atoms for this time.
  virtual void kick_and_turn(double time) = 0;

 protected:
  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }
  [[nodiscard]] double half_kick_per_torque() const {
    return 0.5 * system_.clock.timestep() * system_.units.velocity_per_ft_m();
  }

 private:
  System& system_;
  const Communicator& comm_;
};

}  // namespace mote
