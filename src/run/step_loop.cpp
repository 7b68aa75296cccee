#include "run/step_loop.h"

#include <algorithm>

#include "collective/group_sums.h"

namespace mote {
namespace {

/// All that the ranks must agree on in a step, so that they meet only once.
struct Alarms {
  bool lost_atoms = false;
  bool fault = false;
  bool lists_outdated = false;
  bool pause = false;
  bool timeout = false;
  TermList::Alarms of_forces = {};

  void merge(const Alarms& other) {
    lost_atoms = lost_atoms || other.lost_atoms;
    fault = fault || other.fault;
    lists_outdated = lists_outdated || other.lists_outdated;
    pause = pause || other.pause;
    timeout = timeout || other.timeout;
    of_forces.merge(other.of_forces);
  }
};

}  // namespace

void StepLoop::check_set_up() {
  sim_.system.clock.running = true;
  require_masses(sim_.system, sim_.comm);
  begin_fixes();
  for (Output* output : outputs_) output->begin_run();
}

void StepLoop::start_watchdog() {
  watchdog_.emplace(sim_.system, sim_.comm, sim_.log, sim_.faults, sim_.lost_atoms, sim_.forces.cutoff(),
                    sim_.modify.moved_groups());
}

bool StepLoop::set_up(const Clock::Span& steps) {
  sim_.system.clock.run = steps;
  check_set_up();
  const bool is_unchanged = sim_.forces.set_up_run();
  start_watchdog();
  return is_unchanged;
}

void StepLoop::resume() {
  is_resumed_ = true;
  const ScopedValue resuming(sim_.system.clock.is_resuming, true);
  check_set_up();
  sim_.forces.resume_run();
  start_watchdog();
}

void StepLoop::first_step() {
  sim_.modify.first_step();
  for (Output* output : outputs_) output->first_step();
  write_outputs();
  // A deck may spend all its time in runs without steps.
  if (sim_.system.clock.run.last == sim_.system.clock.step()) offer_pause();
}

void StepLoop::offer_pause() {
  pauses_ = supervisor_ && sim_.comm.max(supervisor_->wants_pause()) > 0;
  pause_if_wanted();
}

void StepLoop::pause_if_wanted() {
  if (!std::exchange(pauses_, false)) return;
  stop_if_faulty();
  prepare_pause();
  supervisor_->pause();
  sim_.timers.lap(Timers::output);
}

void StepLoop::run(const std::function<void()>& after_each_step) {
  const Clock& clock = sim_.system.clock;
  try {
    if (!is_resumed_) first_step();
    sim_.timers.begin_run(clock.step());
    while (clock.step() < clock.run.last) {
      step();
      finish_step();
      pause_if_wanted();
      after_each_step();
    }
    sim_.neighborhood.end_run();
    sim_.forces.end_run();
    sim_.kept_forces.note(sim_.modify.loop());
    sim_.step_velocities.note();
    sim_.modify.end_run();
  } catch (const StepError&) {
    throw;
  } catch (const Error& error) {
    throw StepError(clock.step(), error.what());
  }
}

StepLoop::News StepLoop::confer() {
  Clock& clock = sim_.system.clock;
  const Alarms own{
      watchdog_->inspect_motion(),
      sim_.faults.any_here(),
      sim_.neighborhood.is_outdated(),
      supervisor_ && supervisor_->wants_pause(),
      sim_.timers.is_past_deadline() && (clock.step() - clock.run.first) % sim_.timers.deadline_interval == 0,
      sim_.forces.terms().take_alarms()};
  sim_.timers.lap(Timers::other);
  const Alarms alarms = sim_.comm.merged(own);
  if (alarms.fault) sim_.faults.stop_if_any(sim_.comm);
  sim_.forces.terms().follow(alarms.of_forces);
  pauses_ = alarms.pause;
  if (alarms.timeout) clock.halt(true);
  if (!alarms.lost_atoms) return {alarms.lists_outdated, false};
  watchdog_->drop_lost_atoms();
  sim_.neighborhood.rebuild();
  return {false, true};
}

void StepLoop::finish_step() {
  const Step step = sim_.system.clock.step();
  const auto is_due = [&](const Output* output) { return output->is_due(step); };
  if (!sim_.modify.is_any_due(step) && std::ranges::none_of(outputs_, is_due)) return;

  stop_if_faulty();
  sim_.modify.call(Hook::end_of_step);
  sim_.timers.lap(Timers::modify);
  write_outputs();
  sim_.timers.lap(Timers::output);
}

void StepLoop::write_outputs() {
  for (Output* output : outputs_) {
    if (output->is_due(sim_.system.clock.step())) output->write();
  }
}

void StepLoop::stop_if_faulty() {
  watchdog_->inspect_forces();
  sim_.faults.stop_if_any(sim_.comm);
}

}  // namespace mote
