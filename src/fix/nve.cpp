#include "method/verlet_moves.h"
#include "modify/fix.h"

namespace mote {
namespace {

/// Velocity Verlet.
class Nve final : public Fix {
 public:
  static Syntax syntax() { return Syntax("Moves the atoms by Newton's equations, with velocity Verlet."); }

  Nve(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Fix(identity, {{Hook::initial_integrate, Hook::final_integrate}, Role::integrator}),
        system_(context.system) {}

  void initial_integrate() override { half_kick_and_drift(system_, group()); }
  void final_integrate() override { half_kick(system_, group()); }

 private:
  System& system_;
};

const bool nve_registered = register_fix<Nve>("nve");

}  // namespace
}  // namespace mote
