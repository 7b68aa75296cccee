#include "potential/link_shapes.h"

namespace mote {
namespace {

struct DeltaCosineAngle : CosineWell {
  static Syntax coefficients() {
    return Syntax("The energy K [1 - cos(theta - theta0)].",
                  {arg::real("K"), arg::real("theta0").means("in degrees")});
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["K"], c["K"], direction_at(-c["theta0"])};
  }
};

const bool angle_cosine_delta_registered = register_angle<DeltaCosineAngle>("cosine/delta");

}  // namespace
}  // namespace mote
