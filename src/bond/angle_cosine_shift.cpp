#include "potential/link_shapes.h"

namespace mote {
namespace {

struct ShiftedCosineAngle : CosineWell {
  static Syntax coefficients() {
    return Syntax("The energy -Umin [1 + cos(theta - theta0)] / 2.",
                  {arg::real("Umin"), arg::real("theta0").means("in degrees")});
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {-c["Umin"] / 2, c["Umin"] / 2, direction_at(-c["theta0"])};
  }
};

const bool angle_cosine_shift_registered = register_angle<ShiftedCosineAngle>("cosine/shift");

}  // namespace
}  // namespace mote
