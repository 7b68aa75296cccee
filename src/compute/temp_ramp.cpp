#include "method/linear_ramp.h"
#include "modify/temperature.h"

namespace mote {
namespace {

class RampTemperature final : public Temperature {
 public:
  static Syntax syntax() {
    return Syntax("The temperature after taking off a flow that grows linearly along an axis.",
                  LinearRamp::parameters("v"), {units_keyword()});
  }

  RampTemperature(const Identity& identity, const Arguments& arguments, const Context& context)
      : Temperature(identity, context), ramp_(arguments, context.system) {}

  ThermalMotion thermal_motion() override {
    const Rows<Vec3> flow = flow_.prepare(system().particles.count());
    const Rows<const Vec3> x = system().particles.x.view();
    const Box box = system().box;
    const LinearRamp ramp = ramp_;
    for_each(
        "temp/ramp", system().particles.count(),
        KOKKOS_LAMBDA(int i) { flow[i] = ramp.at(box.wrapped(x[i])); });
    return {system().particles.v.view(), flow};
  }

 private:
  LinearRamp ramp_;
  Buffer<Vec3> flow_;
};

const bool temp_ramp_registered = register_compute<RampTemperature>("temp/ramp");

}  // namespace
}  // namespace mote
