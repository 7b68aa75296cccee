#include "modify/temperature.h"

namespace mote {
namespace {

class PartialTemperature final : public Temperature {
 public:
  static Syntax syntax() {
    return Syntax("The temperature of the velocity components that have a 1.", component_flags());
  }

  PartialTemperature(const Identity& identity, const Arguments& arguments, const Context& context)
      : Temperature(identity, context), axes_(flagged_components(arguments)) {}

  ThermalMotion thermal_motion() override { return {.v = system().particles.v.view(), .axes = axes_}; }

 private:
  double count_freedoms() override { return freedoms_of(group(), axes_); }

  Vec3 axes_;
};

const bool temp_partial_registered = register_compute<PartialTemperature>("temp/partial");

}  // namespace
}  // namespace mote
