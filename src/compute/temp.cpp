#include "modify/temperature.h"

namespace mote {
namespace {

class PlainTemperature final : public Temperature {
 public:
  static Syntax syntax() { return Syntax("The temperature of a group, and its kinetic tensor."); }

  PlainTemperature(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Temperature(identity, context) {}

  ThermalMotion thermal_motion() override { return ThermalMotion::all_of(system()); }
};

const bool temp_registered = register_compute<PlainTemperature>("temp");

}  // namespace
}  // namespace mote
