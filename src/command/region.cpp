#include "command/command.h"

namespace mote {
namespace {

using ShapeNumber = RegionVariable::Target;

/// Puts a shape together from arguments that may be numbers or variables.
class ShapeDraft {
 public:
  ShapeDraft(Job& job, const Arguments& arguments, RegionTerm::Kind kind)
      : system_(job.system()),
        arguments_(arguments),
        unit_(job.distance_unit(arguments)),
        shape_{.kind = kind} {
    if (shape_.has_axis()) shape_.axis = arguments["axis"].word()[0] - 'x';
  }

  [[nodiscard]] RegionTerm& shape() { return shape_; }

  /// A distance along an axis.
  void take(ShapeNumber target, int axis, const std::string& word) {
    const RegionVariable number{target, axis, word, unit_[axis]};
    if (word.starts_with("v_")) return variables_.push_back(number);
    number.set(shape_, to_real(word).value());
  }

  void take_vector(ShapeNumber target, std::string_view prefix) {
    for (int axis = 0; axis < 3; ++axis) {
      take(target, axis, arguments_[fmt::format("{}{}", prefix, axis_name(axis))].word());
    }
  }

  void take_span(int axis, const std::string& prefix) {
    for (const bool is_upper : {false, true}) {
      const Argument& end = arguments_[prefix + (is_upper ? "hi" : "lo")];
      double& place = (is_upper ? shape_.bounds.hi : shape_.bounds.lo)[axis];
      if (end.is("INF")) {
        place = is_upper ? Region::infinity : -Region::infinity;
      } else if (end.is("EDGE")) {
        if (!system_.has_box()) fail("EDGE is a face of the box, and there is none yet; give a number");
        place = (is_upper ? system_.box.hi() : system_.box.lo())[axis];
      } else {
        take(is_upper ? ShapeNumber::high : ShapeNumber::low, axis, end.word());
      }
    }
  }

  /// Of a cylinder or a cone. Returns the direction of c1, whose unit is that of the radii too.
  int take_axis() {
    const int first = shape_.axis == 0 ? 1 : 0;
    take(ShapeNumber::centre, first, arguments_["c1"].word());
    take(ShapeNumber::centre, shape_.axis == 2 ? 1 : 2, arguments_["c2"].word());
    take_span(shape_.axis, "");
    return first;
  }

  Region finish() {
    take_motion();
    try {
      return Region(shape_, variables_);
    } catch (const Error& error) {
      fail("region: {}", error.what());
    }
  }

 private:
  void take_motion() {
    const std::size_t of_shape = variables_.size();
    const std::vector<std::string>& shift = arguments_["move"].words;
    for (int axis = 0; axis < std::ssize(shift); ++axis) {
      if (shift[axis] != "NULL") variables_.push_back({ShapeNumber::shift, axis, shift[axis]});
    }
    if (const Argument& turn = arguments_["rotate"]; !turn.empty()) {
      const Vec3 axis = turn.vector(4);
      if (squared(axis) == 0) fail("region: the axis of rotate has no length; give a direction");
      shape_.pose.pivot = times(unit_, turn.vector(1));
      variables_.push_back(
          {.target = ShapeNumber::angle, .name = turn.word(), .turn_axis = axis / norm(axis)});
    }
    for (const RegionVariable& variable : std::span(variables_).subspan(of_shape)) {
      if (!variable.name.starts_with("v_")) {
        fail("region: move and rotate take variables, not '{}'; define one of style equal, and write v_name",
             variable.name);
      }
      shape_.pose.moves = true;
    }
  }

  const System& system_;
  const Arguments& arguments_;
  Vec3 unit_;
  RegionTerm shape_;
  std::vector<RegionVariable> variables_;
};

void add_region(Job& job, const Arguments& arguments, Region region) {
  if (arguments["side"].is("out")) region.turn_inside_out();
  job.system().regions.add(arguments["ID"].word(), std::move(region));
}

void define_block(Job& job, const Arguments& arguments) {
  ShapeDraft block(job, arguments, RegionTerm::Kind::block);
  for (int axis = 0; axis < 3; ++axis) block.take_span(axis, {axis_name(axis)});
  add_region(job, arguments, block.finish());
}

void define_sphere(Job& job, const Arguments& arguments) {
  ShapeDraft sphere(job, arguments, RegionTerm::Kind::sphere);
  sphere.take_vector(ShapeNumber::centre, "");
  sphere.take(ShapeNumber::radius, 0, arguments["radius"].word());
  add_region(job, arguments, sphere.finish());
}

void define_ellipsoid(Job& job, const Arguments& arguments) {
  ShapeDraft ellipsoid(job, arguments, RegionTerm::Kind::ellipsoid);
  ellipsoid.take_vector(ShapeNumber::centre, "");
  ellipsoid.take(ShapeNumber::half_axis, 0, arguments["a"].word());
  ellipsoid.take(ShapeNumber::half_axis, 1, arguments["b"].word());
  if (job.system().box.dimension == 3) {
    ellipsoid.take(ShapeNumber::half_axis, 2, arguments["c"].word());
  } else {
    ellipsoid.shape().half_axes.z = Region::infinity;
  }
  add_region(job, arguments, ellipsoid.finish());
}

void define_cylinder(Job& job, const Arguments& arguments) {
  ShapeDraft cylinder(job, arguments, RegionTerm::Kind::cylinder);
  const int across = cylinder.take_axis();
  cylinder.take(ShapeNumber::radius, across, arguments["radius"].word());
  add_region(job, arguments, cylinder.finish());
}

void define_cone(Job& job, const Arguments& arguments) {
  ShapeDraft cone(job, arguments, RegionTerm::Kind::cone);
  const int across = cone.take_axis();
  cone.take(ShapeNumber::radius, across, arguments["radlo"].word());
  cone.take(ShapeNumber::upper_radius, across, arguments["radhi"].word());
  add_region(job, arguments, cone.finish());
}

void define_plane(Job& job, const Arguments& arguments) {
  ShapeDraft plane(job, arguments, RegionTerm::Kind::plane);
  plane.take_vector(ShapeNumber::centre, "p");
  plane.take_vector(ShapeNumber::normal, "n");
  add_region(job, arguments, plane.finish());
}

void combine_regions(Job& job, const Arguments& arguments) {
  if (arguments.given("move") || arguments.given("rotate")) {
    fail("region: a union or an intersection cannot move by itself; give move and rotate to its parts");
  }
  const Words parts = arguments["region"].words;
  if (arguments["N"].integer() != std::ssize(parts)) {
    fail("region: N is {}, but {} regions follow", arguments["N"].word(), parts.size());
  }
  Region combined = job.system().regions.definition(parts[0]);
  for (const std::string& part : parts.subspan(1)) {
    combined.combine(arguments.given("union") ? RegionTerm::Kind::either : RegionTerm::Kind::both,
                     job.system().regions.definition(part));
  }
  add_region(job, arguments, std::move(combined));
}

void delete_region(Job& job, const Arguments& arguments) {
  job.system().regions.remove(arguments["ID"].word());
}

Command region_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                    std::vector<Parameter> parameters) {
  parameters.insert(parameters.begin(), {arg::word("ID"), arg::literal(style)});
  const std::vector<Keyword> keywords{{"side", {arg::choice("side", {"in", "out"}).otherwise("in")}},
                                      units_keyword(),
                                      {"move",
                                       {arg::word("v_x"), arg::word("v_y"), arg::word("v_z")},
                                       "the displacement, in box units; or NULL"},
                                      {"rotate",
                                       {arg::word("v_theta"), arg::real("Px"), arg::real("Py"),
                                        arg::real("Pz"), arg::real("Rx"), arg::real("Ry"), arg::real("Rz")},
                                       "the angle in radians, about the axis R through the point P"}};
  return {"region", run, Stage::any, Effect::changes_settings,
          Syntax(std::move(summary), std::move(parameters), keywords)};
}

Parameter shape_number(std::string name) { return arg::real(std::move(name)).or_variable(); }
Parameter bound(std::string name) { return shape_number(std::move(name)).or_word("INF").or_word("EDGE"); }

const bool region_registered = commands().add({
    region_form("block", define_block, "A box.",
                {bound("xlo"), bound("xhi"), bound("ylo"), bound("yhi"), bound("zlo"), bound("zhi")}),
    region_form(
        "sphere", define_sphere, "A ball.",
        {shape_number("x"), shape_number("y"), shape_number("z"), shape_number("radius").at_least(0)}),
    region_form("ellipsoid", define_ellipsoid, "An ellipsoid with the half axes a, b and c along x, y and z.",
                {shape_number("x"), shape_number("y"), shape_number("z"), shape_number("a").above(0),
                 shape_number("b").above(0), shape_number("c").at_least(0)}),
    region_form("cylinder", define_cylinder,
                "A cylinder along an axis; c1 and c2 place it along the other two.",
                {arg::choice("axis", {"x", "y", "z"}), shape_number("c1"), shape_number("c2"),
                 shape_number("radius").above(0), bound("lo"), bound("hi")}),
    region_form(
        "cone", define_cone, "The same with a radius for each end.",
        {arg::choice("axis", {"x", "y", "z"}), shape_number("c1"), shape_number("c2"),
         shape_number("radlo").at_least(0), shape_number("radhi").at_least(0), bound("lo"), bound("hi")}),
    region_form("plane", define_plane, "The half space through the point p that the normal n points into.",
                {shape_number("px"), shape_number("py"), shape_number("pz"), shape_number("nx"),
                 shape_number("ny"), shape_number("nz")}),
    region_form("union", combine_regions, "What is in any of N regions.",
                {arg::integer("N").at_least(2), arg::word("region").repeated()}),
    region_form("intersect", combine_regions, "What is in all of N regions.",
                {arg::integer("N").at_least(2), arg::word("region").repeated()}),
    {"region", delete_region, Stage::any, Effect::changes_settings,
     Syntax("Forgets a region.", {arg::word("ID"), arg::literal("delete")})},
});

}  // namespace
}  // namespace mote
