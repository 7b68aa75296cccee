#include "command/command.h"

namespace mote {
namespace {

Vec3 fraction_of_cell(const Argument& keyword, int dimension) {
  const Vec3 point = keyword.vector();
  if (std::max({point.x, point.y, point.z}) >= 1) {
    fail("lattice: {} is a fraction of the cell; give numbers from 0 to below 1", keyword.name);
  }
  if (dimension == 2 && point.z != 0) fail("lattice: {} must have z = 0 in two dimensions", keyword.name);
  return point;
}

UnitCell custom_cell(const Arguments& arguments, int dimension) {
  UnitCell cell{{arguments["a1"].vector(), arguments["a2"].vector(), arguments["a3"].vector()}};
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "basis") cell.basis.push_back(fraction_of_cell(keyword, dimension));
  }
  if (cell.basis.empty()) fail("a custom lattice needs atoms; add 'basis 0 0 0'");
  if (!(cell.volume() > 0)) fail("a1, a2 and a3 span no volume; give three independent vectors");
  if (dimension == 2 &&
      (cell.edges[0].z != 0 || cell.edges[1].z != 0 || cell.edges[2].x != 0 || cell.edges[2].y != 0)) {
    fail("in two dimensions, a1 and a2 must lie in the plane and a3 along z");
  }
  return cell;
}

Lattice::Placement placement_of(const UnitCell& cell, const Arguments& arguments, const System& system) {
  const int dimension = system.box.dimension;
  Lattice::Placement placement{arguments["scale"].real(), fraction_of_cell(arguments["origin"], dimension)};
  if (system.units.name == "lj") {
    placement.scale =
        std::pow(static_cast<double>(cell.basis.size()) / cell.volume() / placement.scale, 1.0 / dimension);
  }
  if (arguments.given("spacing")) placement.spacing = arguments["spacing"].vector();
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "orient") placement.orientation[keyword.word()[0] - 'x'] = keyword.vector(1);
  }
  if (dimension == 2 && (placement.orientation[2].x != 0 || placement.orientation[2].y != 0)) {
    fail("in two dimensions, orient z must be 0 0 1");
  }
  return placement;
}

void define_lattice(Job& job, const Arguments& arguments) {
  System& system = job.system();
  const std::string& style = arguments["style"].word();
  for (const Argument& keyword : arguments.keywords()) {
    const bool shapes_cell = keyword.name == "basis" || keyword.name.starts_with('a');
    if (style == "none" || (shapes_cell && style != "custom")) {
      fail("lattice {} takes no keyword {}; use lattice custom", style, keyword.name);
    }
  }
  if (style == "none") {
    system.lattice = Lattice({}, {arguments["scale"].real()});
  } else {
    const UnitCell cell = style == "custom" ? custom_cell(arguments, system.box.dimension)
                                            : UnitCell::named(style, system.box.dimension);
    system.lattice = Lattice(cell, placement_of(cell, arguments, system));
  }
  const Vec3& spacing = system.lattice.spacing();
  if (!(spacing.x * spacing.y * spacing.z > 0) || !std::isfinite(squared(spacing))) {
    fail("the lattice spacing is out of range; check the scale");
  }
  job.log.line("Lattice spacing in x,y,z = {:.8g} {:.8g} {:.8g}", spacing.x, spacing.y, spacing.z);
}

Keyword edge_keyword(int edge) {
  Keyword keyword{fmt::format("a{}", edge + 1), {}, "an edge of a custom cell"};
  for (int axis = 0; axis < 3; ++axis) {
    keyword.values.push_back(arg::real({axis_name(axis)}).otherwise(axis == edge ? "1" : "0"));
  }
  return keyword;
}

Parameter origin_part(std::string name) { return arg::real(std::move(name)).at_least(0).otherwise("0"); }

const bool lattice_registered = commands().add({
    {"lattice", define_lattice, Stage::any, Effect::changes_settings,
     Syntax(
         "Defines the points that create_atoms fills, and the unit of distance of other commands.",
         {arg::choice("style", {"none", "sc", "bcc", "fcc", "hcp", "diamond", "sq", "sq2", "hex", "custom"}),
          arg::real("scale").above(0).means("the density in lj units, else the lattice constant")},
         {{"origin", {origin_part("x"), origin_part("y"), origin_part("z")}, "a shift, in spacings"},
          {"orient",
           {arg::choice("axis", {"x", "y", "z"}), arg::integer("i"), arg::integer("j"), arg::integer("k")},
           "the lattice direction along an axis"},
          {"spacing",
           {arg::real("dx").above(0), arg::real("dy").above(0), arg::real("dz").above(0)},
           "in lattice constants"},
          edge_keyword(0),
          edge_keyword(1),
          edge_keyword(2),
          {"basis",
           {arg::real("x").at_least(0), arg::real("y").at_least(0), arg::real("z").at_least(0)},
           "an atom of a custom cell"}})},
});

}  // namespace
}  // namespace mote
