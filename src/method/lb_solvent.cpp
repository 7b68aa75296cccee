#include "method/lb_solvent.h"

#include "collective/capacity.h"
#include "quantity/deck_number.h"

namespace mote {
namespace {

/// All ranks evaluate the formulas together, in batches that keep the memory low.
void set_flow_from(const Argument& formulas, Quantities& quantities, const FluidGrid& grid, double unit,
                   LatticeFluid& fluid) {
  constexpr int batches = 64;
  const NodeBlock block = fluid.block();
  Buffer<Vec3> place_buffer;
  Buffer<Vec3> flow_buffer;
  Buffer<double> value_buffer;
  for (int batch = 0; batch < batches; ++batch) {
    const int first = share_begin(block.count(), batch, batches);
    const int count = share_begin(block.count(), batch + 1, batches) - first;
    const Rows<Vec3> places = place_buffer.prepare(count);
    const Rows<Vec3> flow = flow_buffer.zeroed(count);
    const Rows<double> values = value_buffer.prepare(count);
    for_each(
        "lb/fluid: nodes", count, KOKKOS_LAMBDA(int k) { places[k] = grid.place_of(block.node(first + k)); });
    for (int axis = 0; axis < 3; ++axis) {
      DeckNumber(formulas.word(axis), quantities).fill_at(places, values);
      for_each("lb/fluid: flow", count, KOKKOS_LAMBDA(int k) { flow[k][axis] = values[k] / unit; });
    }
    fluid.set_flow(first, flow);
  }
}

}  // namespace

LatticeSolvent::LatticeSolvent(const Identity& fix, const Arguments& arguments, const Context& context)
    : fix_(fix),
      arguments_(arguments),
      context_(context),
      system_(context.system),
      every_(arguments["nevery"].integer()),
      temperature_(arguments.given("noise") ? arguments["noise"].real() : 0),
      noise_(arguments.given("noise") ? arguments["noise"].integer(1) : 0, Purpose::fluid_modes, fix.id),
      walls_(arguments, context) {
  FluidGrid::check_box(system_.box);
  if (arguments.given("dx")) static_cast<void>(wanted_grid());
}

void LatticeSolvent::begin_run() {
  FluidGrid::check_box(system_.box);
  if (!is_final_) {
    start();
    is_final_ = true;
    system_.tables.in_use[table_name()] = &*fluid_;
  }
  for (const std::string& region : std::exchange(idle_walls_, {})) {
    context_.log.warn("fix {}: the wall '{}' has no node of its own; make it at least dx thick", fix_.id,
                      region);
  }
  if (!grid_.fills(system_.box) || !fluid_->block().has_faces_of(system_.box)) {
    fail("the box has changed under the fluid of fix {}; give the fix again, for a new fluid", fix_.id);
  }
  if (step_ == wanted_step()) return;
  // The sound speed changes with the step. A pressure then takes the square of the factor, and noise the
  // factor.
  const double factor = wanted_step() / step_;
  fluid_->scale_step(factor, temperature_ > 0 ? factor : factor * factor);
  step_ = wanted_step();
  has_stepped_ = false;
  set_rules();
}

void LatticeSolvent::prepare_to_measure() {
  // What an earlier reader has had made need not fit the deck any more.
  if (is_final_ || (step_ == wanted_step() && started_at_ == system_.revision)) return;
  start();
  started_at_ = system_.revision;
}

double LatticeSolvent::top_speed() const {
  double top = initial_speed_;
  for (const Vec3& velocity : walls_.velocities(1)) top = std::max(top, norm(velocity));
  return top;
}

Vec3 LatticeSolvent::force_on_walls() const {
  return has_stepped_ ? units().force() * fluid_->momentum_taken_by_walls() : Vec3{};
}

SweepNews LatticeSolvent::advance() {
  if (++steps_waited_ < every_) return {};
  steps_waited_ = 0;
  has_stepped_ = true;
  const Noise noise = noise_.at(system_.clock.noise_tick());
  return fluid_->step(temperature_ > 0 ? &noise : nullptr);
}

void LatticeSolvent::keep(State& state) {
  if (state.is_checkpoint()) {
    state("walls", walls_);
    state("initial speed", initial_speed_);
  }
  if (state.loads() ? !state.has("grid") : !is_final_) return;
  FluidGrid grid = grid_;
  state("grid", grid);
  std::string faces = faces_;
  state("faces", faces);
  if (state.loads() && (!grid.fills(system_.box) || faces != system_.box.face_letters() ||
                        (arguments_.given("dx") && wanted_grid().cells != grid.cells))) {
    throw StateMismatch("its nodes differ");
  }
  state.same("densities", arguments_["density"].real());
  state("step", step_);
  state("steps waited", steps_waited_);
  state("has stepped", has_stepped_);
  std::int64_t fluid_nodes = fluid_ ? fluid_->fluid_nodes() : 0;
  state("fluid nodes", fluid_nodes);
  if (!state.loads()) return;

  const auto table = system_.tables.waiting.extract(table_name());
  state.require(table && table.mapped().columns() == LatticeFluid::row_length && step_ > 0, "nodes");
  build(grid);
  state.require(table.mapped().rows() == fluid_->rows(), "nodes");
  fluid_->load(table.mapped());
  set_rules();
  is_final_ = true;
  system_.tables.in_use[table_name()] = &*fluid_;
  if (state.is_checkpoint()) idle_walls_.clear();
  if (fluid_nodes == fluid_->fluid_nodes()) return;
  has_stepped_ = false;
  context_.log.warn("fix {} has {} fluid nodes, but had {} in the restart file; repeat its 'wall' keywords",
                    fix_.id, fluid_->fluid_nodes(), fluid_nodes);
}

FluidGrid LatticeSolvent::wanted_grid() const {
  Box box = system_.box;
  if (!box.has_grid()) box.snap_to_grid(0);  // as the run will
  if (arguments_.given("dx")) return FluidGrid::with_spacing(arguments_["dx"].real(), box);
  return FluidGrid::with_spacing_near(sqrt(3 * viscosity() / arguments_["density"].real() * wanted_step()),
                                      box);
}

void LatticeSolvent::start() {
  step_ = wanted_step();
  build(wanted_grid());
  set_rules();
  set_flow_from(arguments_["velocity"], context_.quantities, grid_, units().speed(), *fluid_);
  if (!arguments_.given("velocity")) return;
  const LatticeFluid::Totals totals = fluid_->totals();
  if (!std::isfinite(totals.twice_kinetic_energy))
    fail("the velocity of fix {} is not finite at a node; check its formulas", fix_.id);
  initial_speed_ = units().speed() * totals.top_speed;
}

void LatticeSolvent::build(const FluidGrid& grid) {
  const Communicator& comm = context_.comm;
  const Vec3 cells = to_vec(grid.cells);
  check_room_for(cells.x * cells.y * cells.z, "cells of fluid", LatticeFluid::bytes_per_node(grid.cells),
                 comm);
  const NodeBlock block(
      grid.cells, system_.box,
      Decomposition(system_.box, comm.size(), comm.rank(), context_.forces.list_settings().processors));
  grid_ = grid;
  faces_ = system_.box.face_letters();
  FluidWalls::Seen seen;
  fluid_.emplace(block, comm,
                 [&](const Int3& node) { return seen.note(walls_.number_at(node, block, grid)); });
  if (fluid_->fluid_nodes() == 0)
    fail("the walls of fix {} leave no fluid; check their regions, and 'side in'", fix_.id);
  idle_walls_ = walls_.regions_not_in(comm.merged(seen));
}

void LatticeSolvent::set_rules() {
  const LatticeUnits unit = units();
  const double bulk =
      arguments_.given("bulk_viscosity") ? arguments_["bulk_viscosity"].real() : 2 * viscosity() / 3;
  fluid_->set_rules(
      {d3q19::Relaxation::for_viscosities(viscosity() / unit.viscosity(), bulk / unit.viscosity()),
       arguments_["bodyforce"].vector() / unit.acceleration(), temperature_ / unit.temperature()},
      walls_.velocities(unit.speed()));
}

}  // namespace mote
