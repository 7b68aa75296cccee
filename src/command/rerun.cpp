#include "command/command.h"
#include "command/stepping.h"
#include "io/dump_reader.h"
#include "method/body_fix.h"

namespace mote {
namespace {

Syntax rerun_syntax() {
  const auto step = [] { return arg::integer("step").at_least(0).at_most(largest_step); };
  return Syntax(
      "Computes the forces and writes the output for each snapshot of some dump files.",
      {arg::word("file").repeated().means("a * stands for all steps, in their order")},
      {{"first", {step().otherwise("0")}, "skip the snapshots before it"},
       {"last", {step()}, "end with it"},
       {"every", {arg::integer("N").at_least(0).otherwise("0")}, "only the multiples of N; 0 for all"},
       {"skip", {arg::positive_int("N").otherwise("1")}, "only one snapshot in N"},
       {"start", {step()}, "where ramps begin; by default at first"},
       {"stop", {step()}, "where they end; by default at last"},
       {"post", {arg::yes_no().otherwise("no")}, "log where the time went"},
       {"dump", {arg::word("field").repeated()}, "needed: the fields and keywords of read_dump"}});
}

/// A run whose steps are snapshots. Clock::run always ends at the next one, or at this one if it is the last.
class Rerun final : public StepLoop {
 public:
  Rerun(Job& job, PendingRerun& pending)
      : StepLoop(job.sim(), outputs_of(job), job.supervisor),
        job_(job),
        pending_(pending),
        arguments_(rerun_syntax().parse("rerun", pending.words)),
        reader_(pending.files,
                Syntax("", {DumpReader::fields()}, DumpReader::keywords())
                    .parse("rerun dump", arguments_["dump"].words),
                job.sim()),
        clock_(job.system().clock),
        last_(arguments_.given("last") ? arguments_["last"].integer() : static_cast<Step>(largest_step)) {
    if (arguments_["first"].integer() > last_) fail("rerun: first comes after last; swap them");
  }

  [[nodiscard]] bool reports_in_full() const { return arguments_["post"].yes(); }

  /// Returns false if there is no snapshot to begin with.
  bool begin() {
    const std::optional<Step> first = find_first();
    if (!first) return false;
    sim().conclude_restart();
    clock_.reset(*first);
    clock_.run = {*first, *first, arguments_[arguments_.given("start") ? "start" : "first"].integer(),
                  arguments_.given("stop") ? arguments_["stop"].integer() : last_};
    evaluate();
    return true;
  }

  void resume() override {
    std::optional<Step> step = find_first();
    while (step && step < clock_.step()) step = find_after(*step);
    const bool goes_on = clock_.run.last > clock_.step();
    if (step != clock_.step() || (goes_on && find_after(*step) != clock_.run.last)) {
      fail("the dump has changed since the checkpoint; put it back, or remove the checkpoint to start again");
    }
    StepLoop::resume();
    has_just_resumed_ = true;
  }

 private:
  std::optional<Step> find_first() {
    std::optional<Step> step = reader_.advance();
    while (step && step < arguments_["first"].integer()) step = reader_.advance();
    return step;
  }

  std::optional<Step> find_after(Step present) {
    const Step every = std::max<Step>(arguments_["every"].integer(), 1);
    std::int64_t later_ones = 0;
    while (const std::optional<Step> step = reader_.advance()) {
      if (*step > last_) break;
      if (*step > present && ++later_ones % arguments_["skip"].integer() == 0 && *step % every == 0)
        return step;
    }
    return std::nullopt;
  }

  void evaluate() {
    if (clock_.step() > clock_.run.ramp_stop && arguments_.given("stop")) {
      fail("the snapshot of step {} comes after stop; raise that, or add 'last'", clock_.step());
    }
    reader_.load();
    pending_.has_begun = true;
    const bool is_late = sim().timers.deadline && sim().comm.max(sim().timers.is_past_deadline()) > 0;
    if (is_late) clock_.halt(true);
    if (!is_late && !job_.disk.is_trial) clock_.run.last = find_after(clock_.step()).value_or(clock_.step());
    sim().timers.lap(Timers::other);

    set_up(clock_.run);
    sim().forces.passes().start_afresh();
    compute_all_forces(sim());
    ++sim().system.revision;
    stop_if_faulty();
  }

  void begin_fixes() override {
    for (BodyFix* fix : BodyFix::all_in(sim().modify)) fix->only_measure();
    sim().modify.begin_run(Modify::Loop::dynamics);
    sim().forces.passes().set_driving_piston(false);
  }

  void step() override {
    if (!std::exchange(has_just_resumed_, false)) offer_pause();
    // The variables that name the steps of output are asked just before the snapshot.
    clock_.reset(clock_.run.last - 1);
    for (Output* output : outputs_of(job_)) output->first_step();
    clock_.advance();
    evaluate();
  }

  Job& job_;
  PendingRerun& pending_;
  Arguments arguments_;
  DumpReader reader_;
  Clock& clock_;
  Step last_;
  bool has_just_resumed_ = false;
};

void begin_rerun(Job& job, const Arguments& arguments) {
  if (!arguments.given("dump")) fail("rerun needs the fields to read; add 'dump x y z'");
  if (is_skipped(job, "rerun")) return;
  std::vector<std::string> words = arguments["file"].words;
  for (const Argument& keyword : arguments.keywords()) {
    words.push_back(keyword.name);
    words.insert(words.end(), keyword.words.begin(), keyword.words.end());
  }
  job.frames.emplace_back(
      PendingRerun{job.where, std::move(words), DumpReader::files_named(arguments["file"].words, job.comm)});
}

const bool rerun_registered =
    commands().add({{"rerun", begin_rerun, Stage::after_box, Effect::only_reads, rerun_syntax()}});

}  // namespace

bool proceed(Job& job, PendingRerun& pending) {
  job.where = pending.where;
  const bool is_resumed = pending.has_begun;
  Rerun rerun(job, pending);
  if (is_resumed) {
    rerun.resume();
  } else if (!rerun.begin()) {
    if (job.disk.is_trial) return false;
    fail("there is no snapshot to begin with; check the file, or lower 'first'");
  }
  take_steps(job, rerun, {"rerun", is_resumed, rerun.reports_in_full()}, [] { return std::string(); });
  return false;
}

}  // namespace mote
