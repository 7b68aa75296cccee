#include "method/body_compute.h"

namespace mote {
namespace {

class KineticEnergy final : public BodyCompute {
 public:
  static Syntax syntax() { return Syntax("The kinetic energy of a group, with nothing taken off."); }

  KineticEnergy(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : BodyCompute(identity, context, {.scalar = true, .scalar_is_extensive = true}) {}

  double evaluate_scalar() override { return body().kinetic_energy(); }
};

const bool ke_registered = register_compute<KineticEnergy>("ke");

}  // namespace
}  // namespace mote
