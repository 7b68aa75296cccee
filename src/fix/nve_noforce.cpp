#include "method/verlet_moves.h"
#include "modify/fix.h"

namespace mote {
namespace {

class NveNoForce final : public Fix {
 public:
  static Syntax syntax() { return Syntax("Moves the atoms with their velocities, which no force changes."); }

  NveNoForce(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Fix(identity, {.hooks = {Hook::initial_integrate}, .role = Role::integrator, .ignores_forces = true}),
        system_(context.system) {}

  void initial_integrate() override { drift(system_, group(), system_.clock.timestep() * Vec3{1, 1, 1}); }

 private:
  System& system_;
};

const bool nve_noforce_registered = register_fix<NveNoForce>("nve/noforce");

}  // namespace
}  // namespace mote
