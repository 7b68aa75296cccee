#include "run/verlet.h"

#include <algorithm>

#include "run/composition.h"
#include "run/group_sums.h"

namespace mote {
namespace {

/// All that the ranks must agree on in a step, so that they meet only once.
struct Alarms {
  bool lost_atoms = false;
  bool fault = false;
  bool lists_outdated = false;

  void merge(const Alarms& other) {
    lost_atoms = lost_atoms || other.lost_atoms;
    fault = fault || other.fault;
    lists_outdated = lists_outdated || other.lists_outdated;
  }
};

}  // namespace

Verlet::Verlet(Simulation& simulation, std::vector<Output*> outputs, const Clock::Span& steps,
               StoredForces stored)
    : sim_(simulation), outputs_(std::move(outputs)) {
  System& system = sim_.system;
  system.clock.run = steps;
  system.clock.running = true;
  require_masses(system, sim_.comm);
  sim_.modify.begin_run();
  for (Output* output : outputs_) output->begin_run();
  check_composition(system, sim_.comm, sim_.modify, sim_.log);

  if (stored == StoredForces::reuse && !sim_.stored_force_inputs) {
    fail("there are no forces to reuse yet; leave out 'forces reuse'");
  }
  const bool keeps_forces = stored == StoredForces::if_unchanged
                                ? sim_.stored_force_inputs == sim_.force_inputs()
                                : stored == StoredForces::reuse;

  sim_.forces.set_up_run();
  watchdog_.emplace(system, sim_.comm, sim_.log, sim_.faults, sim_.lost_atoms, sim_.forces.cutoff());
  if (!keeps_forces) compute_forces();
  sim_.stored_force_inputs = sim_.force_inputs();
  ++system.revision;
  stop_if_faulty();
}

void Verlet::run(const std::function<void()>& after_each_step) {
  const Clock& clock = sim_.system.clock;
  try {
    sim_.modify.first_step();
    write_outputs();
    sim_.timers.begin_run();
    while (clock.step() < clock.run.last) {
      step();
      after_each_step();
    }
    sim_.neighborhood.end_run();
    sim_.modify.end_run();
  } catch (const StepError&) {
    throw;
  } catch (const Error& error) {
    throw StepError(clock.step(), error.what());
  }
}

void Verlet::step() {
  sim_.system.clock.advance();
  sim_.modify.call(Hook::initial_integrate);
  sim_.modify.call(Hook::post_integrate);
  sim_.timers.lap(Timers::modify);
  follow_atoms();
  compute_forces();
  sim_.modify.call(Hook::final_integrate);
  sim_.timers.lap(Timers::modify);
  finish_step();
}

void Verlet::follow_atoms() {
  const Alarms own{watchdog_->inspect_motion(), sim_.faults.any_here(), sim_.neighborhood.is_outdated()};
  sim_.timers.lap(Timers::other);
  const Alarms alarms = sim_.comm.merged(own);
  if (alarms.fault) sim_.faults.stop_if_any(sim_.comm);
  if (!alarms.lost_atoms) return sim_.neighborhood.update(alarms.lists_outdated);
  watchdog_->drop_lost_atoms();
  sim_.neighborhood.rebuild();
}

void Verlet::compute_forces() {
  sim_.modify.call(Hook::pre_force);
  sim_.forces.compute_forces();
  sim_.modify.call(Hook::post_force);
}

void Verlet::finish_step() {
  const Step step = sim_.system.clock.step();
  const auto is_due = [&](const Output* output) { return output->is_due(step); };
  if (!sim_.modify.is_any_due(step) && std::ranges::none_of(outputs_, is_due)) return;

  stop_if_faulty();
  sim_.modify.call(Hook::end_of_step);
  sim_.timers.lap(Timers::modify);
  write_outputs();
  sim_.timers.lap(Timers::output);
}

void Verlet::write_outputs() {
  for (Output* output : outputs_) {
    if (output->is_due(sim_.system.clock.step())) output->write();
  }
}

void Verlet::stop_if_faulty() {
  watchdog_->inspect_forces();
  sim_.faults.stop_if_any(sim_.comm);
}

}  // namespace mote
