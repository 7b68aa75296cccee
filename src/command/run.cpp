#include "command/command.h"
#include "command/interpreter.h"
#include "io/progress_bar.h"
#include "io/run_report.h"
#include "run/verlet.h"

namespace mote {
namespace {

Clock::Span steps_of(const Arguments& arguments, Step now) {
  const Step count = arguments["N"].integer();
  Clock::Span steps{now, arguments.given("upto") ? count : now + count};
  if (steps.last < now) fail("run upto: step {} has passed; the simulation is at step {}", count, now);
  if (static_cast<double>(steps.last) > largest_step) {
    fail("the run would end beyond step {:g}; use reset_timestep", largest_step);
  }
  steps.ramp_start = arguments.given("start") ? arguments["start"].integer() : steps.first;
  steps.ramp_stop = arguments.given("stop") ? arguments["stop"].integer() : steps.last;
  if (steps.ramp_start > steps.first || steps.ramp_stop < steps.last) {
    fail("start and stop must enclose this run, which goes from step {} to {}", steps.first, steps.last);
  }
  return steps;
}

Verlet::StoredForces stored_forces_of(const Argument& keyword) {
  if (keyword.empty()) return Verlet::StoredForces::if_unchanged;
  return keyword.is("reuse") ? Verlet::StoredForces::reuse : Verlet::StoredForces::recompute;
}

void run_piece(Job& job, const Clock::Span& steps, Verlet::StoredForces stored, bool is_brief) {
  std::vector<Output*> outputs;
  for (const auto& dump : job.dumps()) outputs.push_back(dump.get());
  outputs.push_back(&job.thermo());

  Verlet verlet(job.sim(), outputs, steps, stored);
  RunReport report(job.sim());
  {
    ProgressBar bar(job.system().clock, job.log);
    verlet.run([&] { bar.update(); });
  }
  report.finish(is_brief);
}

void run_dynamics(Job& job, const Arguments& arguments) {
  if (job.system().clock.skips_runs) {
    return job.log.warn("{}: this run is skipped, since fix halt has ended an earlier one", job.where.name());
  }
  const Clock::Span whole = steps_of(arguments, job.system().clock.step());
  const Verlet::StoredForces stored = stored_forces_of(arguments["forces"]);
  if (!arguments.given("every")) return run_piece(job, whole, stored, !arguments["post"].yes());

  const Argument& every = arguments["every"];
  Step remaining = whole.last - whole.first;
  for (bool is_first = true; remaining > 0 || is_first; is_first = false) {
    const Step now = job.system().clock.step();
    const Step last = now + std::min(remaining, every.integer());
    remaining -= last - now;
    run_piece(job,
              {now, last, arguments.given("start") ? whole.ramp_start : now,
               arguments.given("stop") ? whole.ramp_stop : last},
              is_first ? stored : Verlet::StoredForces::if_unchanged,
              !arguments["post"].yes() && remaining > 0);
    const bool was_halted = job.system().clock.step() != last || job.system().clock.skips_runs;
    const std::int64_t jumps = job.flow.jumps;
    if (every.word(1) != "NULL") run_lines(job, Words(every.words).subspan(1));
    if (was_halted || job.flow.jumps != jumps || !job.system().has_box()) return;
  }
}

Parameter step_number(std::string name) {
  return arg::integer(std::move(name)).at_least(0).at_most(largest_step);
}

const bool run_registered = commands().add({
    {"run", run_dynamics, Stage::after_box, Effect::keeps_forces,
     Syntax("Advances the simulation by N steps.", {step_number("N")},
            {{"upto", {}, "N is the step to end at"},
             {"start", {step_number("step")}, "where ramps begin, if they span several runs"},
             {"stop", {step_number("step")}, "where they end"},
             {"pre", {arg::yes_no()}, "has no effect: only what has changed is set up again"},
             {"post", {arg::yes_no().otherwise("yes")}, "log where the time went"},
             {"every",
              {arg::positive_int("M"), arg::word("command").repeated()},
              "run in pieces of M steps, with these quoted commands, or NULL, after each"},
             {"forces",
              {arg::choice("choice", {"reuse", "recompute"})},
              "by default the last forces are kept if nothing has changed them"}})},
});

}  // namespace
}  // namespace mote
