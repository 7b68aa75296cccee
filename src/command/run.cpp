#include "command/command.h"
#include "command/interpreter.h"
#include "io/progress_bar.h"
#include "io/run_report.h"
#include "run/verlet.h"

namespace mote {
namespace {

Step count_of(const Arguments& arguments, Step now) {
  const Step count = arguments["N"].integer();
  const Step last = arguments.given("upto") ? count : now + count;
  if (last < now) fail("run upto: step {} has passed; the simulation is at step {}", count, now);
  if (static_cast<double>(last) > largest_step) {
    fail("the run would end beyond step {:g}; use reset_timestep", largest_step);
  }
  if ((arguments.given("start") && arguments["start"].integer() > now) ||
      (arguments.given("stop") && arguments["stop"].integer() < last)) {
    fail("start and stop must enclose this run, which goes from step {} to {}", now, last);
  }
  return last - now;
}

Verlet::StoredForces stored_forces_of(const Argument& keyword) {
  if (keyword.empty()) return Verlet::StoredForces::if_unchanged;
  return keyword.is("reuse") ? Verlet::StoredForces::reuse : Verlet::StoredForces::recompute;
}

bool is_out_of_time(const Job& job) {
  return job.sim().timers.deadline && job.comm.max(job.sim().timers.is_past_deadline()) > 0;
}

void begin_run(Job& job, const Arguments& arguments) {
  if (job.system().clock.skips_runs || is_out_of_time(job)) {
    return job.log.warn(
        "{}: this run is skipped, since {}", job.where.name(),
        is_out_of_time(job) ? "the time of 'timer timeout' is up" : "fix halt has ended an earlier one");
  }
  PendingRun run{.where = job.where,
                 .stored = stored_forces_of(arguments["forces"]),
                 .reports_in_full = arguments["post"].yes()};
  if (job.disk.is_trial) {
    ++job.skipped_runs;
  } else {
    run.remaining = count_of(arguments, job.system().clock.step());
    if (arguments.given("start")) run.ramp_start = arguments["start"].integer();
    if (arguments.given("stop")) run.ramp_stop = arguments["stop"].integer();
  }
  const Argument& every = arguments["every"];
  run.has_pieces = !every.empty();
  run.piece = every.empty() ? run.remaining : every.integer();
  if (!every.empty() && every.word(1) != "NULL") {
    run.commands.assign(every.words.begin() + 1, every.words.end());
  }
  job.frames.emplace_back(std::move(run));
}

std::vector<Output*> outputs_of(Job& job) {
  std::vector<Output*> outputs;
  for (const auto& dump : job.dumps()) outputs.push_back(dump.get());
  outputs.push_back(&job.thermo());
  for (PeriodicRestart& restart : job.restarts()) outputs.push_back(&restart);
  return outputs;
}

void run_piece(Job& job, PendingRun& run) {
  const Clock& clock = job.system().clock;
  const Step now = clock.step();
  const bool is_resumed = std::exchange(run.is_in_piece, true);
  Verlet verlet(job.sim(), outputs_of(job), job.supervisor);
  if (is_resumed) {
    verlet.resume();
  } else {
    run.piece_end = now + std::min(run.remaining, run.piece);
    run.remaining -= run.piece_end - now;
    verlet.set_up({now, run.piece_end, run.ramp_start.value_or(now), run.ramp_stop.value_or(run.piece_end)},
                  std::exchange(run.stored, Verlet::StoredForces::if_unchanged));
  }
  RunReport report(job.sim());
  if (is_resumed) job.thermo().write_header();
  job.log.spares_file = false;
  {
    ProgressBar bar(clock, job.log);
    verlet.run([&] { bar.update(); });
  }
  run.is_in_piece = false;
  report.finish(!run.reports_in_full && (run.remaining > 0 || !run.has_pieces));
  if (is_resumed) {
    job.log.line("This run was resumed from a checkpoint at step {}; the times above count from there.", now);
  }
  for (const std::string& note : std::exchange(job.notes_after_run, {})) job.log.warn("{}", note);
  if (clock.skips_runs && is_out_of_time(job)) {
    job.log.warn("Wall time limit reached: 'timer timeout' has ended the run at step {}", clock.step());
  }
}

void set_timer(Job& job, const Arguments& arguments) {
  Timers& timers = job.sim().timers;
  if (arguments.given("every")) timers.deadline_interval = arguments["every"].integer();
  if (!arguments.given("timeout")) return;
  const std::string& word = arguments["timeout"].word();
  const std::optional<double> seconds = to_duration(word);
  if (!seconds && word != "off" && word != "unlimited" && word != "-1") {
    fail("timer timeout takes HH:MM:SS, MM:SS, seconds or off, not '{}'", word);
  }
  timers.deadline = seconds ? std::optional(Timers::now() + *seconds) : std::nullopt;
  job.system().clock.skips_runs = false;
}

Parameter step_number(std::string name) {
  return arg::integer(std::move(name)).at_least(0).at_most(largest_step);
}

const bool run_registered = commands().add({
    {"run", begin_run, Stage::after_box, Effect::keeps_forces,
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
    {"timer", set_timer, Stage::any, Effect::keeps_forces,
     Syntax("Sets a limit on the wall time of runs.", {},
            {{"timeout",
              {arg::word("time")},
              "HH:MM:SS, MM:SS, seconds or off; then the run ends, and later ones are skipped"},
             {"every", {arg::positive_int("N").otherwise("10")}, "steps between looks at the clock"},
             {"off", {}, "has no effect, like the next five"},
             {"loop"},
             {"normal"},
             {"full"},
             {"sync"},
             {"nosync"}})},
});

}  // namespace

bool proceed(Job& job, PendingRun& run) {
  job.where = run.where;
  if (run.is_over || !job.system().has_box()) return false;
  run_piece(job, run);
  const Clock& clock = job.system().clock;
  run.is_over = run.remaining == 0 || clock.step() != run.piece_end || clock.skips_runs;
  job.comm.together([&] { job.log.flush(); });
  push_lines(job, run.commands);
  return true;
}

}  // namespace mote
