#include "collective/group_sums.h"
#include "modify/temperature.h"

namespace mote {
namespace {

class ComTemperature final : public Temperature {
 public:
  static Syntax syntax() { return Syntax("The temperature in the frame of the group's centre of mass."); }

  ComTemperature(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Temperature(identity, context) {}

  ThermalMotion thermal_motion() override {
    const Vec3 drift = GroupBody(system(), comm(), group()).velocity();
    const Rows<Vec3> flow = flow_.prepare(system().particles.count());
    for_each("temp/com", system().particles.count(), KOKKOS_LAMBDA(int i) { flow[i] = drift; });
    return {system().particles.v.view(), flow};
  }

 private:
  Buffer<Vec3> flow_;
};

const bool temp_com_registered = register_compute<ComTemperature>("temp/com");

}  // namespace
}  // namespace mote
