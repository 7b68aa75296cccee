#include "command/command.h"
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

void run_dynamics(Job& job, const Arguments& arguments) {
  std::vector<Output*> outputs;
  for (const auto& dump : job.dumps()) outputs.push_back(dump.get());
  outputs.push_back(&job.thermo());

  Verlet verlet(job.sim(), outputs, steps_of(arguments, job.system().clock.step()),
                stored_forces_of(arguments["forces"]));
  RunReport report(job.sim());
  verlet.run();
  report.finish(!arguments["post"].yes());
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
             {"forces",
              {arg::choice("choice", {"reuse", "recompute"})},
              "by default the last forces are kept if nothing has changed them"}})},
});

}  // namespace
}  // namespace mote
