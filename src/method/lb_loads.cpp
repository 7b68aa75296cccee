#include "method/lb_loads.h"

namespace mote {

void WallLoads::begin_timestep() {
  of_points_.reset();
  pushes_used_ = 0;
}

void WallLoads::note_pushes(const Rows<const LatticePoint>& points, const Rows<const PointFlow>& flows,
                            const Rows<const Vec3>& momenta) {
  of_points_.reset();
  if (pushes_used_ == pushes_.size()) pushes_.emplace_back();
  const Rows<Push> pushes = pushes_[pushes_used_++].prepare(points.size());
  for_each(
      "fluid: pushes on walls", static_cast<int>(points.size()), KOKKOS_LAMBDA(int k) {
        const std::array<double, 3>& place = points[k].place;
        pushes[k] = {{place[0], place[1], place[2]}, (1 - flows[k].fluid_share) * momenta[k], flows[k].wall};
      });
}

void WallLoads::forget() { of_fluid_ = of_points_ = std::vector<double>(values()); }

std::vector<double> WallLoads::in_deck_units(Sums sums, double force, double length) const {
  comm_.merge_each<ExactSums<6>>(sums);
  std::vector<double> rows;
  for (const int wall : walls_.in_order_of_output(system_.box)) {
    for (int k = 0; k < 6; ++k) rows.push_back((k < 3 ? force : force * length) * sums[wall].value(k));
  }
  return rows;
}

void WallLoads::settle(LatticeFluid& fluid, const FluidGrid& grid, const LatticeUnits& units) {
  std::vector<Vec3> pivots(walls_.velocities().size());
  for (const int wall : walls_.in_order_of_output(system_.box)) {
    const auto [x, y, z] = grid.coordinates_of(walls_.centre_of(wall, system_.box));
    pivots[wall] = {x, y, z};
  }
  if (!of_fluid_ || of_fluid_->size() != values()) {
    Sums sums(pivots.size());
    for (int wall = 1; wall < std::ssize(sums); ++wall)
      sums[wall] = fluid.walls().load_on(wall, pivots[wall], fluid.view());
    of_fluid_ = in_deck_units(sums, units.force(), units.length);
  }
  if (of_points_ && of_points_->size() == values()) return;
  Sums sums(pivots.size());
  for (std::size_t k = 0; k < pushes_used_; ++k) {
    for (const auto& [place, momentum, wall] : pushes_[k].read()) {
      if (wall == 0) continue;
      sums[wall].add(0, momentum);
      sums[wall].add(3, cross(place - pivots[wall], momentum));
    }
  }
  of_points_ = in_deck_units(sums, units.force() * units.time / system_.clock.timestep(), units.length);
}

Table WallLoads::table() const {
  Table loads{6, of_fluid_.value()};
  std::ranges::transform(loads.values, of_points_.value(), loads.values.begin(), std::plus());
  return loads;
}

void WallLoads::keep(State& state) {
  state("of the fluid", of_fluid_);
  state("of points", of_points_);
}

}  // namespace mote
