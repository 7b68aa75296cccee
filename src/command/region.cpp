#include "command/command.h"

namespace mote {
namespace {

/// One end of a block or a cylinder.
double bound_of(const Argument& bound, int axis, bool is_upper, double unit, const System& system) {
  if (bound.is("INF")) return is_upper ? Region::infinity : -Region::infinity;
  if (!bound.is("EDGE")) return bound.real() * unit;
  if (!system.has_box()) fail("EDGE is a face of the box, and there is none yet; give a number");
  return is_upper ? system.box.hi()[axis] : system.box.lo()[axis];
}

void set_span(RegionTerm& shape, int axis, const Argument& low, const Argument& high, double unit,
              const System& system) {
  shape.bounds.lo[axis] = bound_of(low, axis, false, unit, system);
  shape.bounds.hi[axis] = bound_of(high, axis, true, unit, system);
  if (shape.bounds.lo[axis] > shape.bounds.hi[axis]) {
    fail("region: {} must not exceed {}", low.name, high.name);
  }
}

void add_region(Job& job, const Arguments& arguments, Region region) {
  if (arguments["side"].is("out")) region.turn_inside_out();
  job.system().regions.add(arguments["ID"].word(), std::move(region));
}

Extent around(const Vec3& centre, double radius) {
  const Vec3 reach{radius, radius, radius};
  return {centre - reach, centre + reach};
}

void define_block(Job& job, const Arguments& arguments) {
  RegionTerm block;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string letter{axis_name(axis)};
    set_span(block, axis, arguments[letter + "lo"], arguments[letter + "hi"],
             job.distance_unit(arguments)[axis], job.system());
  }
  add_region(job, arguments, Region(block));
}

void define_sphere(Job& job, const Arguments& arguments) {
  const Vec3 unit = job.distance_unit(arguments);
  const Vec3 centre = times(unit, arguments.vector(""));
  const double radius = unit.x * arguments["radius"].real();
  add_region(job, arguments,
             Region({.kind = RegionTerm::Kind::sphere,
                     .bounds = around(centre, radius),
                     .centre = centre,
                     .radius = radius}));
}

void define_cylinder(Job& job, const Arguments& arguments) {
  const Vec3 unit = job.distance_unit(arguments);
  RegionTerm cylinder{.kind = RegionTerm::Kind::cylinder, .axis = arguments["axis"].word()[0] - 'x'};
  const int first = cylinder.axis == 0 ? 1 : 0;
  const int second = cylinder.axis == 2 ? 1 : 2;
  cylinder.centre[first] = unit[first] * arguments["c1"].real();
  cylinder.centre[second] = unit[second] * arguments["c2"].real();
  cylinder.radius = unit[first] * arguments["radius"].real();
  cylinder.bounds = around(cylinder.centre, cylinder.radius);
  set_span(cylinder, cylinder.axis, arguments["lo"], arguments["hi"], unit[cylinder.axis], job.system());
  add_region(job, arguments, Region(cylinder));
}

void define_plane(Job& job, const Arguments& arguments) {
  const Vec3 unit = job.distance_unit(arguments);
  const Vec3 normal = times(unit, arguments.vector("n"));
  if (squared(normal) == 0) fail("region plane: the normal has no length; give a direction");
  add_region(job, arguments,
             Region({.kind = RegionTerm::Kind::plane,
                     .centre = times(unit, arguments.vector("p")),
                     .normal = normal / norm(normal)}));
}

void combine_regions(Job& job, const Arguments& arguments) {
  const Words parts = arguments["region"].words;
  if (arguments["N"].integer() != std::ssize(parts)) {
    fail("region: N is {}, but {} regions follow", arguments["N"].word(), parts.size());
  }
  Region combined = job.system().regions.find(parts[0]);
  for (const std::string& part : parts.subspan(1)) {
    combined.combine(arguments.given("union") ? RegionTerm::Kind::either : RegionTerm::Kind::both,
                     job.system().regions.find(part));
  }
  add_region(job, arguments, std::move(combined));
}

void delete_region(Job& job, const Arguments& arguments) {
  job.system().regions.remove(arguments["ID"].word());
}

Command region_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                    std::vector<Parameter> parameters) {
  parameters.insert(parameters.begin(), {arg::word("ID"), arg::literal(style)});
  return {"region", run, Stage::any, Effect::changes_settings,
          Syntax(std::move(summary), std::move(parameters),
                 {{"side", {arg::choice("side", {"in", "out"}).otherwise("in")}}, units_keyword()})};
}

Parameter bound(std::string name) { return arg::real(std::move(name)).or_word("INF").or_word("EDGE"); }

const bool region_registered = commands().add({
    region_form("block", define_block, "A box.",
                {bound("xlo"), bound("xhi"), bound("ylo"), bound("yhi"), bound("zlo"), bound("zhi")}),
    region_form("sphere", define_sphere, "A ball.",
                {arg::real("x"), arg::real("y"), arg::real("z"), arg::real("radius").at_least(0)}),
    region_form("cylinder", define_cylinder,
                "A cylinder along an axis; c1 and c2 place it along the other two.",
                {arg::choice("axis", {"x", "y", "z"}), arg::real("c1"), arg::real("c2"),
                 arg::real("radius").above(0), bound("lo"), bound("hi")}),
    region_form("plane", define_plane, "The half space through the point p that the normal n points into.",
                {arg::real("px"), arg::real("py"), arg::real("pz"), arg::real("nx"), arg::real("ny"),
                 arg::real("nz")}),
    region_form("union", combine_regions, "What is in any of N regions.",
                {arg::integer("N").at_least(2), arg::word("region").repeated()}),
    region_form("intersect", combine_regions, "What is in all of N regions.",
                {arg::integer("N").at_least(2), arg::word("region").repeated()}),
    {"region", delete_region, Stage::any, Effect::changes_settings,
     Syntax("Forgets a region.", {arg::word("ID"), arg::literal("delete")})},
});

}  // namespace
}  // namespace mote
