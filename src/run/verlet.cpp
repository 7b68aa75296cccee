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
  bool pause = false;
  bool timeout = false;

  void merge(const Alarms& other) {
    lost_atoms = lost_atoms || other.lost_atoms;
    fault = fault || other.fault;
    lists_outdated = lists_outdated || other.lists_outdated;
    pause = pause || other.pause;
    timeout = timeout || other.timeout;
  }
};

}  // namespace

void Verlet::check_set_up() {
  System& system = sim_.system;
  system.clock.running = true;
  require_masses(system, sim_.comm);
  sim_.modify.begin_run();
  for (Output* output : outputs_) output->begin_run();
  check_composition(system, sim_.comm, sim_.modify, sim_.log);
}

void Verlet::set_up(const Clock::Span& steps, StoredForces stored) {
  System& system = sim_.system;
  system.clock.run = steps;
  const bool follows_restart = sim_.conclude_restart();
  check_set_up();

  if (stored == StoredForces::reuse && !sim_.stored_force_inputs) {
    fail("there are no forces to reuse yet; leave out 'forces reuse'");
  }
  const bool is_unchanged = sim_.forces.set_up_run() && sim_.stored_force_inputs == sim_.force_inputs();
  const bool keeps_forces =
      stored == StoredForces::if_unchanged ? is_unchanged : stored == StoredForces::reuse;
  if (follows_restart && sim_.stored_force_inputs) {
    sim_.log.line("Restart state {}", keeps_forces ? "picked up: the last forces"
                                                   : "left unused: the last forces, which are computed anew");
  }
  watchdog_.emplace(system, sim_.comm, sim_.log, sim_.faults, sim_.lost_atoms, sim_.forces.cutoff());
  if (!keeps_forces) compute_forces();
  sim_.stored_force_inputs = sim_.force_inputs();
  ++system.revision;
  stop_if_faulty();
}

void Verlet::resume() {
  is_resumed_ = true;
  check_set_up();
  sim_.forces.resume_run();
  watchdog_.emplace(sim_.system, sim_.comm, sim_.log, sim_.faults, sim_.lost_atoms, sim_.forces.cutoff());
}

void Verlet::first_step() {
  sim_.modify.first_step();
  for (Output* output : outputs_) output->first_step();
  write_outputs();
  // A deck may spend all its time in runs without steps.
  if (supervisor_ && sim_.system.clock.run.last == sim_.system.clock.step()) {
    pauses_ = sim_.comm.max(supervisor_->wants_pause()) > 0;
  }
  pause_if_wanted();
}

void Verlet::pause_if_wanted() {
  if (!std::exchange(pauses_, false)) return;
  stop_if_faulty();
  supervisor_->pause();
  sim_.timers.lap(Timers::output);
}

void Verlet::run(const std::function<void()>& after_each_step) {
  const Clock& clock = sim_.system.clock;
  try {
    if (!is_resumed_) first_step();
    sim_.timers.begin_run(clock.step());
    while (clock.step() < clock.run.last) {
      step();
      pause_if_wanted();
      after_each_step();
    }
    sim_.neighborhood.end_run();
    sim_.forces.settle();
    sim_.modify.end_run();
  } catch (const StepError&) {
    throw;
  } catch (const Error& error) {
    throw StepError(clock.step(), error.what());
  }
}

void Verlet::step() {
  sim_.system.clock.advance();
  sim_.modify.call(Hook::begin_motion);
  sim_.modify.call(Hook::initial_integrate);
  sim_.modify.call(Hook::post_integrate);
  sim_.timers.lap(Timers::modify);
  follow_atoms();
  compute_forces();
  sim_.modify.call(Hook::final_integrate);
  sim_.modify.call(Hook::finish_motion);
  sim_.timers.lap(Timers::modify);
  finish_step();
}

void Verlet::follow_atoms() {
  Clock& clock = sim_.system.clock;
  const Alarms own{watchdog_->inspect_motion(), sim_.faults.any_here(), sim_.neighborhood.is_outdated(),
                   supervisor_ && supervisor_->wants_pause(),
                   sim_.timers.is_past_deadline() &&
                       (clock.step() - clock.run.first) % sim_.timers.deadline_interval == 0};
  sim_.timers.lap(Timers::other);
  const Alarms alarms = sim_.comm.merged(own);
  if (alarms.fault) sim_.faults.stop_if_any(sim_.comm);
  pauses_ = alarms.pause;
  if (alarms.timeout) clock.halt(true);
  if (!alarms.lost_atoms) return sim_.neighborhood.update(alarms.lists_outdated);
  watchdog_->drop_lost_atoms();
  sim_.neighborhood.rebuild();
}

void Verlet::compute_forces() {
  sim_.modify.call(Hook::pre_force);
  sim_.forces.compute_forces();
  sim_.modify.call(Hook::post_force);
  sim_.modify.call(Hook::last_force);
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
