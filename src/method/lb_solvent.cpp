#include "method/lb_solvent.h"

#include "collective/capacity.h"
#include "quantity/deck_number.h"

namespace mote {

LatticeSolvent::LatticeSolvent(const Identity& fix, const Arguments& arguments, const Context& context)
    : fix_(fix),
      arguments_(arguments),
      context_(context),
      system_(context.system),
      every_(arguments["nevery"].integer()),
      temperature_(arguments.given("noise") ? arguments["noise"].real() : 0),
      noise_(arguments.given("noise") ? arguments["noise"].integer(1) : 0, Purpose::fluid_modes, fix.id),
      walls_(arguments, context),
      drives_(fix.id, arguments["bodyforce"], walls_, context),
      loads_(walls_, context) {
  FluidGrid::check_box(system_.box);
  if (arguments.given("dx")) static_cast<void>(wanted_grid());
}

void LatticeSolvent::begin_run() {
  FluidGrid::check_box(system_.box);
  drives_.check();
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
  fluid_->add_drive(0.5);
  fluid_->set_drive(Vec3{});
  fluid_->scale_step(factor, temperature_ > 0 ? factor : factor * factor);
  step_ = wanted_step();
  loads_.forget();
  set_rules();
  fluid_->add_drive(-0.5);
}

void LatticeSolvent::prepare_to_measure() {
  // What an earlier reader has had made need not fit the deck any more.
  if (is_final_ || (step_ == wanted_step() && started_at_ == system_.revision)) return;
  start();
  started_at_ = system_.revision;
}

double LatticeSolvent::top_speed() const { return std::max(initial_speed_, drives_.top_wall_speed()); }

Table LatticeSolvent::loads_on_walls() {
  loads_.settle(*fluid_, grid_, units());
  return loads_.table();
}

void LatticeSolvent::renew_drives() {
  loads_.settle(*fluid_, grid_, units());
  drives_.renew(target());
  ++system_.revision;
}

SweepNews LatticeSolvent::advance() {
  const bool steps = ++steps_waited_ >= every_;
  if (steps) drives_.follow_walls(target());
  loads_.begin_timestep();
  if (!steps) return {};
  steps_waited_ = 0;
  const Noise noise = noise_.at(system_.clock.noise_tick());
  const SweepNews news = fluid_->step(temperature_ > 0 ? &noise : nullptr);
  loads_.note_fluid_step();
  ++system_.revision;
  drives_.follow_body_force(target());
  return news;
}

void LatticeSolvent::receive(PointCoupling& coupling, const Rows<Vec3>& momenta) {
  if (fluid_->has_walls()) loads_.note_pushes(coupling.last_points(), coupling.last_flows(), momenta);
  coupling.spread(fluid_->view(), momenta);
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
  if (!state.loads()) loads_.settle(*fluid_, grid_, units());
  if (!state.loads() || state.has("drives")) {
    state("drives", drives_);
    state("loads", loads_);
  } else {
    bool has_stepped = false;
    state("has stepped", has_stepped);
    if (!has_stepped) loads_.forget();
  }
  std::int64_t fluid_nodes = fluid_ ? fluid_->fluid_nodes() : 0;
  state("fluid nodes", fluid_nodes);
  if (!state.loads()) return;

  const bool is_from_file = !offered_;
  is_from_file ? load_nodes(grid, state) : build(grid, std::exchange(offered_, nullptr));
  set_rules();
  is_final_ = true;
  system_.tables.in_use[table_name()] = &*fluid_;
  if (state.is_checkpoint()) idle_walls_.clear();
  if (fluid_nodes == fluid_->fluid_nodes()) return;
  loads_.forget();
  if (!is_from_file) return;
  context_.log.warn("fix {} has {} fluid nodes, but had {} in the restart file; repeat its 'wall' keywords",
                    fix_.id, fluid_->fluid_nodes(), fluid_nodes);
}

void LatticeSolvent::load_nodes(const FluidGrid& grid, const State& state) {
  const auto table = system_.tables.waiting.extract(table_name());
  state.require(table && table.mapped().columns() == LatticeFluid::row_length && step_ > 0, "nodes");
  build(grid);
  state.require(table.mapped().rows() == fluid_->rows(), "nodes");
  fluid_->load(table.mapped());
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
  loads_.forget();
  if (arguments_.given("velocity")) set_flow();
  set_rules();
  fluid_->add_drive(-0.5);
}

void LatticeSolvent::set_flow() {
  PlaceVector velocity;
  for (int axis = 0; axis < 3; ++axis) {
    velocity[axis] = DeckNumber(arguments_["velocity"].word(axis), context_.quantities).for_places();
  }
  LatticeField field;
  fluid_->set_flow(field.load(velocity, grid_.corner, grid_.spacing, units().speed()));
  const LatticeFluid::Totals totals = fluid_->totals();
  if (!std::isfinite(totals.twice_kinetic_energy))
    fail("the velocity of fix {} is not finite at a node; check its formulas", fix_.id);
  initial_speed_ = units().speed() * totals.top_speed;
}

void LatticeSolvent::build(const FluidGrid& grid, std::shared_ptr<LatticeFluid> earlier) {
  const Communicator& comm = context_.comm;
  const Vec3 cells = to_vec(grid.cells);
  fluid_ = std::move(earlier);
  if (!fluid_) {
    check_room_for(cells.x * cells.y * cells.z, "cells of fluid", LatticeFluid::bytes_per_node(grid.cells),
                   comm);
  }
  const NodeBlock block(
      grid.cells, system_.box,
      Decomposition(system_.box, comm.size(), comm.rank(), context_.forces.list_settings().processors));
  grid_ = grid;
  faces_ = system_.box.face_letters();
  FluidWalls::Seen seen;
  const auto wall_at = [&](const Int3& node) { return seen.note(walls_.number_at(node, block, grid)); };
  if (fluid_) {
    fluid_->replace_walls(wall_at);
  } else {
    fluid_ = std::make_shared<LatticeFluid>(block, comm, wall_at);
  }
  if (fluid_->fluid_nodes() == 0)
    fail("the walls of fix {} leave no fluid; check their regions, and 'side in'", fix_.id);
  idle_walls_ = walls_.regions_not_in(comm.merged(seen));
}

void LatticeSolvent::set_rules() {
  const LatticeUnits unit = units();
  const double bulk =
      arguments_.given("bulk_viscosity") ? arguments_["bulk_viscosity"].real() : 2 * viscosity() / 3;
  fluid_->set_collision(
      d3q19::Relaxation::for_viscosities(viscosity() / unit.viscosity(), bulk / unit.viscosity()),
      temperature_ / unit.temperature());
  drives_.impose(target());
}

}  // namespace mote
