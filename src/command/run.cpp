#include "command/command.h"
#include "command/interpreter.h"
#include "command/stepping.h"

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

void begin_run(Job& job, const Arguments& arguments) {
  if (is_skipped(job, "run")) return;
  PendingRun run{.where = job.where,
                 .stored = stored_forces_of(arguments["forces"]),
                 .reports_in_full = arguments["post"].yes()};
  if (!job.disk.is_trial) {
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

void run_piece(Job& job, PendingRun& run) {
  const Step now = job.system().clock.step();
  const bool is_resumed = std::exchange(run.is_in_piece, true);
  Verlet verlet(job.sim(), outputs_of(job), job.supervisor);
  if (is_resumed) {
    verlet.resume();
  } else {
    run.piece_end = now + std::min(run.remaining, run.piece);
    run.remaining -= run.piece_end - now;
    verlet.begin({now, run.piece_end, run.ramp_start.value_or(now), run.ramp_stop.value_or(run.piece_end)},
                 std::exchange(run.stored, Verlet::StoredForces::if_unchanged));
  }
  const bool reports_in_full = run.reports_in_full || (run.remaining == 0 && run.has_pieces);
  take_steps(job, verlet, {"Verlet run", is_resumed, reports_in_full}, [] { return std::string(); });
  run.is_in_piece = false;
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
    {"run", begin_run, Stage::after_box, Effect::only_reads,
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
    {"timer", set_timer, Stage::any, Effect::changes_settings,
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
  push_lines(job, run.commands);
  return true;
}

}  // namespace mote
