#include "method/lb_geometry.h"

namespace mote {
namespace {

/// A deck's digits may be rounded.
constexpr double fit_tolerance = 1e-6;

constexpr double most_cells = 1 << 20;

std::optional<FluidGrid> grid_with(double cells_along_x, const Box& box) {
  FluidGrid grid{{}, box.lengths().x / cells_along_x, box.lo()};
  for (int axis = 0; axis < 3; ++axis) {
    const double cells = std::round(box.lengths()[axis] / grid.spacing);
    if (std::isnan(cells) || cells < 1 || cells > most_cells) return std::nullopt;
    grid.cells[axis] = static_cast<int>(cells);
  }
  return grid.fills(box) ? std::optional(grid) : std::nullopt;
}

/// The first that fits, going from that many cells along x in this direction, within a factor of 4.
std::optional<FluidGrid> search_grids(double cells, int direction, const Box& box) {
  for (double tried = cells; tried >= std::max(cells / 4, 1.0) && tried <= std::min(4 * cells, most_cells);
       tried += direction) {
    if (const std::optional<FluidGrid> grid = grid_with(tried, box)) return grid;
  }
  return std::nullopt;
}

std::string edges_of(const Box& box) {
  return fmt::format("{:.8g} by {:.8g} by {:.8g}", box.lengths().x, box.lengths().y, box.lengths().z);
}

}  // namespace

void FluidGrid::check_box(const Box& box) {
  if (box.dimension == 2) {
    fail("fix lb/fluid needs three dimensions; for a flat flow, use a periodic box that is one cell thick");
  }
  if (box.shrinks())
    fail("the lattice of fix lb/fluid cannot follow shrink-wrapped faces; use boundary p or f");
}

FluidGrid FluidGrid::with_spacing(double spacing, const Box& box) {
  const double cells = box.lengths().x / spacing;
  const std::optional<FluidGrid> grid = grid_with(std::round(cells), box);
  if (grid && std::abs(grid->spacing / spacing - 1) <= fit_tolerance) return *grid;
  std::vector<std::string> nearest;
  for (const auto& other :
       {search_grids(std::floor(cells) + 1, 1, box), search_grids(std::floor(cells), -1, box)}) {
    if (other) nearest.push_back(fmt::format("{:.10g}", other->spacing));
  }
  fail("fix lb/fluid: dx {:g} does not divide the box, which is {}; {}", spacing, edges_of(box),
       nearest.empty() ? "make each edge a multiple of it"
                       : "the nearest that do are " + listed(nearest, "and"));
}

FluidGrid FluidGrid::with_spacing_near(double spacing, const Box& box) {
  const double cells = std::max(std::floor(box.lengths().x / spacing * (1 + 1e-12)), 1.0);
  for (const int direction : {-1, 1}) {
    if (const std::optional<FluidGrid> grid = search_grids(cells, direction, box)) return *grid;
  }
  fail(
      "fix lb/fluid: no spacing near the default, {:g}, divides the box, which is {}; "
      "make each edge a multiple of one length, and give that as dx",
      spacing, edges_of(box));
}

bool FluidGrid::fills(const Box& box) const {
  const Vec3 lengths = spacing * to_vec(cells);
  return largest_component(over(box.lengths() - lengths, lengths)) <= fit_tolerance &&
         largest_component(over(box.lo() - corner, lengths)) <= fit_tolerance;
}

void FluidGrid::keep(State& state) {
  state("cells", cells);
  state("spacing", spacing);
  state("corner", corner);
}

std::vector<Keyword> FluidWalls::keywords() {
  const auto speed = [](const char* name) { return arg::real(name).or_variable(); };
  return {{"zwall_velocity", {speed("bottom"), speed("top")}, "of the two z faces, along y"},
          {"wall",
           {arg::word("region-ID"), speed("vx"), speed("vy"), speed("vz")},
           "the nodes in it are solid, with this velocity of the surface; may repeat"}};
}

FluidWalls::FluidWalls(const Arguments& arguments, const Context& context)
    : velocities_(first_region, {"0", "0", "0"}) {
  const System& system = context.system;
  if (const Argument& speeds = arguments["zwall_velocity"]; !speeds.empty()) {
    if (system.box.periodic(2)) fail("fix lb/fluid: zwall_velocity needs walls; use 'boundary p p f'");
    velocities_[faces - 1][1] = speeds.word(0);
    velocities_[faces][1] = speeds.word(1);
  }
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name != "wall") continue;
    if (!context.disk.is_resuming && system.regions.definition(keyword.word()).varies()) {
      fail(
          "fix lb/fluid: region {} follows variables, but the solid nodes cannot change; use a fixed region, "
          "and give its surface a velocity",
          keyword.word());
    }
    regions_.push_back(context.disk.is_resuming ? Region() : system.regions.find(keyword.word()));
    region_ids_.push_back(keyword.word());
    velocities_.push_back({keyword.word(1), keyword.word(2), keyword.word(3)});
  }
  if (regions_.size() > 252) fail("fix lb/fluid takes at most 252 walls; join some with 'region union'");
}

void FluidWalls::keep(State& state) {
  state("regions", regions_);
  state.require(first_region + regions_.size() == velocities_.size(), "regions");
}

int FluidWalls::number_at(const Int3& node, const NodeBlock& block, const FluidGrid& grid) const {
  const Int3 real = block.wrapped(node);
  for (int axis = 2; axis >= 0; --axis) {
    if (real[axis] < 0) return 2 * axis + (node[axis] < 0 ? 1 : 2);
  }
  for (int k = static_cast<int>(regions_.size()) - 1; k >= 0; --k) {
    if (regions_[k].holds(grid.place_of(real))) return first_region + k;
  }
  return 0;
}

std::vector<std::string> FluidWalls::regions_not_in(const Seen& seen) const {
  std::vector<std::string> ids;
  for (std::size_t k = 0; k < region_ids_.size(); ++k) {
    if (!seen.numbers[first_region + k]) ids.push_back(region_ids_[k]);
  }
  return ids;
}

std::vector<int> FluidWalls::in_order_of_output(const Box& box) const {
  std::vector<int> numbers;
  for (int number = first_region; number < std::ssize(velocities_); ++number) numbers.push_back(number);
  for (int face = 0; face < faces; ++face) {
    if (!box.periodic(face / 2)) numbers.push_back(face + 1);
  }
  return numbers;
}

Vec3 FluidWalls::centre_of(int number, const Box& box) const {
  if (number >= first_region) return regions_[number - first_region].centre({box.lo(), box.hi()});
  const int axis = (number - 1) / 2;
  Vec3 centre = 0.5 * (box.lo() + box.hi());
  centre[axis] = (number % 2 == 1 ? box.lo() : box.hi())[axis];
  return centre;
}

}  // namespace mote
