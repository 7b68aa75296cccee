#include "method/body_compute.h"

namespace mote {
namespace {

class Gyration final : public BodyCompute {
 public:
  static Syntax syntax() {
    return Syntax("The radius of gyration of a group; the vector is the tensor of its square.");
  }

  Gyration(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : BodyCompute(identity, context, {.scalar = true, .vector_size = 6}) {}

  double evaluate_scalar() override { return body().gyration_radius(); }

  std::vector<double> evaluate_vector() override {
    const double mass = body().mass();
    std::vector<double> tensor;
    for (const double moment : body().second_moments()) tensor.push_back(mass > 0 ? moment / mass : 0);
    return tensor;
  }
};

const bool gyration_registered = register_compute<Gyration>("gyration");

}  // namespace
}  // namespace mote
