#include "run/verlet.h"

#include "force/formula_variables.h"
#include "modify/composition.h"

namespace mote {

void Verlet::begin_fixes() {
  sim().modify.begin_run(Modify::Loop::dynamics);
  sim().forces.passes().set_driving_piston(sim().modify.changes_box());
  check_composition(sim().system, sim().comm, sim().modify, sim().forces.bath(), sim().log);
  if (!sim().system.clock.is_resuming) sim().step_velocities.warn_of_use(sim().log);
}

void Verlet::begin(const Clock::Span& steps, StoredForces stored) {
  Simulation& sim = this->sim();
  const bool follows_restart = sim.conclude_restart();
  const bool has_forces = sim.kept_forces.are_from_run();
  if (stored == StoredForces::reuse && !has_forces) {
    fail("there are no forces to reuse yet; leave out 'forces reuse'");
  }
  const bool is_unchanged = set_up(steps) && has_forces && sim.kept_forces.are_current() &&
                            FormulaVariables::of(sim.forces).are_current();
  const bool keeps_forces =
      stored == StoredForces::if_unchanged ? is_unchanged : stored == StoredForces::reuse;
  if (follows_restart && has_forces) {
    sim.log.line("Restart state {}", keeps_forces ? "picked up: the last forces"
                                                  : "left unused: the last forces, which are computed anew");
  }
  if (!keeps_forces || !is_unchanged) sim.forces.passes().start_afresh();
  if (!keeps_forces) compute_all_forces(sim);
  ++sim.system.revision;
  stop_if_faulty();
}

void Verlet::step() {
  Simulation& sim = this->sim();
  sim.system.clock.advance();
  if (sim.modify.reads_values_in_motion()) sim.forces.passes().hold_positions();
  sim.modify.call(Hook::begin_motion);
  sim.modify.call(Hook::initial_integrate);
  sim.modify.call(Hook::post_integrate);
  sim.modify.call(Hook::place_sites);
  sim.timers.lap(Timers::modify);
  if (const News news = confer(); !news.lost_atoms) sim.neighborhood.update(news.lists_outdated);
  sim.forces.passes().note_motion();
  compute_all_forces(sim);
  sim.modify.call(Hook::final_integrate);
  sim.modify.call(Hook::finish_motion);
  sim.timers.lap(Timers::modify);
}

void compute_all_forces(Simulation& sim) {
  sim.modify.call(Hook::pre_force);
  sim.forces.compute_forces();
  sim.modify.call(Hook::select_atoms);
  for (const Hook hook : force_hooks) sim.modify.call(hook);
}

}  // namespace mote
