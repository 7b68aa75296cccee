#include "method/body_compute.h"

namespace mote {
namespace {

class CentreOfMass final : public BodyCompute {
 public:
  static Syntax syntax() { return Syntax("The centre of mass of a group, from unwrapped positions."); }

  CentreOfMass(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : BodyCompute(identity, context, {.vector_size = 3}) {}

  std::vector<double> evaluate_vector() override {
    const Vec3 centre = body().centre();
    return {centre.x, centre.y, centre.z};
  }
};

const bool com_registered = register_compute<CentreOfMass>("com");

}  // namespace
}  // namespace mote
