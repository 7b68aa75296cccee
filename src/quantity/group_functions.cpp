#include "collective/group_sums.h"
#include "quantity/formula_functions.h"

namespace mote {
namespace {

struct GroupFunction {
  std::string_view name;
  std::string_view components;  ///< the words that its second argument may be; empty if it has none
  std::vector<double> (*values)(const GroupBody& body);
  bool reads_forces = false;
};

std::vector<double> listed_components(const Vec3& a) { return {a.x, a.y, a.z}; }

std::vector<double> bounds_of(const GroupBody& body) {
  const Extent extent = body.extent();
  const auto or_far = [](double bound) { return std::clamp(bound, -Region::infinity, Region::infinity); };
  return {or_far(extent.lo.x), or_far(extent.hi.x), or_far(extent.lo.y),
          or_far(extent.hi.y), or_far(extent.lo.z), or_far(extent.hi.z)};
}

std::vector<double> inertia_of(const GroupBody& body) {
  const Matrix3 tensor = body.inertia();
  return {tensor[0].x, tensor[1].y, tensor[2].z, tensor[0].y, tensor[1].z, tensor[0].z};
}

using Body = const GroupBody&;
constexpr std::array<GroupFunction, 13> group_functions{{
    {"count", "", [](Body body) { return std::vector{static_cast<double>(body.count())}; }},
    {"mass", "", [](Body body) { return std::vector{body.mass()}; }},
    {"charge", "", [](Body body) { return std::vector{body.charge()}; }},
    {"ke", "", [](Body body) { return std::vector{body.kinetic_energy()}; }},
    {"gyration", "", [](Body body) { return std::vector{body.gyration_radius()}; }},
    {"xcm", "x y z", [](Body body) { return listed_components(body.centre()); }},
    {"vcm", "x y z", [](Body body) { return listed_components(body.velocity()); }},
    {"fcm", "x y z", [](Body body) { return listed_components(body.force()); }, true},
    {"angmom", "x y z", [](Body body) { return listed_components(body.angular_momentum()); }},
    {"torque", "x y z", [](Body body) { return listed_components(body.torque()); }, true},
    {"omega", "x y z", [](Body body) { return listed_components(body.angular_velocity()); }},
    {"bound", "xmin xmax ymin ymax zmin zmax", bounds_of},
    {"inertia", "xx yy zz xy yz xz", inertia_of},
}};

}  // namespace

bool is_group_function(std::string_view name) {
  return std::ranges::find(group_functions, name, &GroupFunction::name) != group_functions.end();
}

std::optional<double> group_function(const Formula& call, Quantities& quantities) {
  const auto* function = std::ranges::find(group_functions, call.name, &GroupFunction::name);
  if (function == group_functions.end()) return std::nullopt;

  const std::vector<std::string> components = split(function->components);
  const std::size_t plain = components.empty() ? 1 : 2;
  const bool has_region = call.operands.size() == plain + 1;
  if (!has_region) call.require_arguments(plain);
  const auto component =
      components.empty() ? 0 : std::ranges::find(components, call.operands[1].name) - components.begin();
  if (!components.empty() && component == std::ssize(components)) {
    fail("the second argument of {}() must be {}, not '{}'", call.name, listed(components),
         call.operands[1].name);
  }

  System& system = quantities.system();
  if (!system.has_box()) {
    fail("{}() has no value before there is a box; put create_box or read_data first", call.name);
  }
  if (function->reads_forces) quantities.thermo.preview.before_reading_forces();
  const Selection selection(system.groups.find(call.operands[0].name).bit, system,
                            has_region ? call.operands.back().name : "");
  selection.settle_rows(system);
  return function->values(GroupBody(system, quantities.comm(), selection))[component];
}

}  // namespace mote
