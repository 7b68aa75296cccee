// The schemes are those of LAMMPS's manual: the file's rows give the values on an even grid, and only those
// are interpolated in a run.
#include "potential/link_table.h"

#include "comm/shared_text.h"
#include "potential/table_file.h"

namespace mote {
namespace {

using LinkIntervals = std::vector<LinkInterval<double>>;
using Column = std::vector<double>;

constexpr double full_turn = 2 * std::numbers::pi;

Column even_grid(double first, double spacing, int points) {
  Column grid;
  for (int k = 0; k < points; ++k) grid.push_back(first + k * spacing);
  return grid;
}

Column values_on(Column grid, const std::function<double(double)>& function) {
  for (double& x : grid) x = function(x);
  return grid;
}

/// With `count` as large as the columns, the last leads back to the first point.
LinkIntervals straight_intervals(const Column& force, const Column& energy, int count) {
  LinkIntervals all;
  for (int k = 0; k < count; ++k) {
    const std::size_t next = (k + 1) % force.size();
    all.push_back({{force[k], force[next] - force[k]}, {energy[k], energy[next] - energy[k]}});
  }
  return all;
}

LinkIntervals cubic_intervals(const Spline& force, const Spline& energy, int count) {
  LinkIntervals all;
  for (int k = 0; k < count; ++k) all.push_back({force.polynomial(k), energy.polynomial(k)});
  return all;
}

LinkIntervals open_intervals(const TabulatedPotential& file, bool is_cubic, int points) {
  const Column grid = even_grid(file.r.front(), (file.r.back() - file.r.front()) / (points - 1), points);
  const auto [first_slope, last_slope] = file.end_slopes();
  const Column energy = values_on(grid, Spline(file.r, file.energy, -file.force.front(), -file.force.back()));
  const Column force = values_on(grid, Spline(file.r, file.force, first_slope, last_slope));
  if (!is_cubic) return straight_intervals(force, energy, points - 1);
  return cubic_intervals({grid, force, first_slope, last_slope},
                         {grid, energy, -force.front(), -force.back()}, points - 1);
}

/// A column of a dihedral's file, at angles in any turn.
Column periodic_values_on(const Column& grid, const Column& angles, const Column& values, bool is_cubic) {
  const Spline spline = Spline::periodic(angles, values, full_turn);
  return values_on(grid, [&](double phi) {
    phi = std::max(angles.front(), phi - full_turn * floor((phi - angles.front()) / full_turn));
    if (is_cubic) return spline(phi);
    const std::size_t next = std::ranges::upper_bound(angles, phi) - angles.begin();
    const double end = next < angles.size() ? angles[next] : angles.front() + full_turn;
    return std::lerp(values[next - 1], values[next % angles.size()],
                     (phi - angles[next - 1]) / (end - angles[next - 1]));
  });
}

LinkIntervals periodic_intervals(const TabulatedPotential& file, bool is_cubic, int points) {
  const double spacing = full_turn / points;
  const Column grid = even_grid(0, spacing, points);
  const Column energy = periodic_values_on(grid, file.r, file.energy, is_cubic);
  Column force(points);
  for (int k = 0; k < points; ++k) {
    force[k] = (energy[(k + points - 1) % points] - energy[(k + 1) % points]) / (2 * spacing);
  }
  if (!file.force.empty()) force = periodic_values_on(grid, file.r, file.force, is_cubic);
  if (!is_cubic) return straight_intervals(force, energy, points);

  LinkIntervals all = cubic_intervals(Spline::periodic(grid, force, full_turn),
                                      Spline::periodic(grid, energy, full_turn), points);
  if (!file.force.empty()) return all;
  for (auto& [f, e] : all) f = {-e[1] / spacing, -2 * e[2] / spacing, -3 * e[3] / spacing, 0};
  return all;
}

}  // namespace

ResampledTable ResampledTable::read(Typed kind, const Arguments& arguments, bool is_cubic, int points,
                                    const Communicator& comm) {
  using enum TabulatedPotential::Kind;
  const std::string& path = arguments["file"].word();
  const std::string& keyword = arguments["keyword"].word();
  const auto file =
      TabulatedPotential::parse(path, read_lines(comm, path), keyword,
                                kind == Typed::bond ? bond : (kind == Typed::angle ? angle : dihedral));
  const double low = file.r.front();
  const double high = file.r.back();
  constexpr double rounding = 1e-12;
  if (kind == Typed::dihedral) {
    if (high - low > full_turn - rounding) {
      fail("the table {} in '{}' spans a full turn or more; leave out the rows that repeat an angle", keyword,
           path);
    }
    return {{{"low", 0}, {"high", full_turn}}, periodic_intervals(file, is_cubic, points)};
  }
  if (kind == Typed::angle && std::max(low, std::abs(high - std::numbers::pi)) > rounding) {
    fail("the table {} in '{}' goes from {:g} to {:g} degrees; make it go from 0 to 180", keyword, path,
         low / degree, high / degree);
  }
  const double lowest = file.r[std::ranges::min_element(file.energy) - file.energy.begin()];
  return {{{"low", low}, {"high", high}, {"r0", file.rest_length.value_or(lowest)}},
          open_intervals(file, is_cubic, points)};
}

}  // namespace mote
