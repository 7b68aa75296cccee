#include "modify/flow.h"
#include "modify/modify.h"

namespace mote {
namespace {

/// LAMMPS needs it to give the atoms their force. Here it only chooses them.
class LbViscous final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Limits the coupling of fix lb/fluid to the atoms that are in this group too.");
  }

  // The hook makes it a part of the forces.
  LbViscous(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Fix(identity, {.hooks = {Hook::post_force}, .is_memoryless = true, .limits_fluid_coupling = true}),
        modify_(context.modify) {}

  void begin_run() override {
    if (!fix_with_flow(modify_)) {
      fail("fix {} has no fluid to couple to; add a fix lb/fluid", id());
    }
  }

 private:
  const Modify& modify_;
};

const bool lb_viscous_registered = register_fix<LbViscous>("lb/viscous");

}  // namespace
}  // namespace mote
