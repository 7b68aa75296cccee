// The temperatures that count some atoms or some components: temp, temp/partial and temp/region.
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

const bool temp_registered = register_compute<PlainTemperature>("temp") &&
                             register_compute<PartialTemperature>("temp/partial") &&
                             register_compute<RegionTemperature>("temp/region");

}  // namespace
}  // namespace mote
