#include "modify/temperature.h"

namespace mote {
namespace {

class RegionTemperature final : public Temperature {
 public:
  static Syntax syntax() {
    return Syntax("The temperature of the group's atoms that are in a region.", {arg::word("region-ID")});
  }

  RegionTemperature(const Identity& identity, const Arguments& arguments, const Context& context)
      : Temperature(identity, context),
        inside_(identity.group.bit, context.system, arguments["region-ID"].word()) {}

  void begin_run() override { inside_.check(system()); }

  ThermalMotion thermal_motion() override {
    return {.v = system().particles.v.view(), .has_region = true, .region = inside_.members(system())};
  }

 private:
  double count_freedoms() override { return freedoms_of(inside_); }

  Selection inside_;
};

const bool temp_region_registered = register_compute<RegionTemperature>("temp/region");

}  // namespace
}  // namespace mote
