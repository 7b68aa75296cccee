#pragma once

#include "method/rotor_moves.h"
#include "method/verlet_moves.h"
#include "modify/fix.h"

namespace mote {

/// Velocity Verlet for translation and rotation.
class RotatingNve final : public Fix {
 public:
  static Style<Fix> style(std::string summary, Rotor kind) {
    return Style<Fix>::variant_of<RotatingNve>(Syntax(std::move(summary), {}, RotorMoves::keywords(kind)),
                                               kind);
  }

  RotatingNve(const Identity& identity, const Arguments& arguments, const Context& context, Rotor kind)
      : Fix(identity,
            {{Hook::initial_integrate, Hook::final_integrate}, Role::integrator, {.rotation = true}}),
        system_(context.system),
        rotors_(identity, arguments, context, kind) {}

  void begin_run() override { rotors_.begin_run(); }

  void initial_integrate() override {
    half_kick_and_drift(system_, group());
    rotors_.kick_and_turn(system_.clock.timestep());
  }

  void final_integrate() override {
    half_kick(system_, group());
    rotors_.kick_and_turn(0);
  }

 private:
  System& system_;
  RotorMoves rotors_;
};

}  // namespace mote
