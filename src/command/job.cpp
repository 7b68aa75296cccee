#include "command/job.h"

#include <cstdlib>

#include "core/scoped_value.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

void keep_frame(State& state, Frame& frame) {
  if (state.loads() && state.has("lines")) frame = PendingLines();
  if (state.loads() && state.has("run")) frame = PendingRun();
  if (state.loads() && state.has("minimization")) frame = PendingMinimization{};
  if (state.loads() && state.has("rerun")) frame = PendingRerun{};
  constexpr std::array names{"deck", "lines", "run", "minimization", "rerun"};
  std::visit([&](auto& content) { state(names[frame.index()], content); }, frame);
}

}  // namespace

void Job::clear() {
  const Driver driver = state_ ? sim().neighborhood.settings.driver : NeighborSettings().driver;
  const std::optional<Precision> precision =
      state_ ? PairForces::of(sim().forces).chosen_precision : std::nullopt;
  if (state_) finish_dumps();
  variables.choices.clear();
  state_.reset();
  state_ = std::make_unique<Parts>(comm, log, disk, variables);
  PairForces::of(sim().forces).chosen_precision = precision;
  sim().neighborhood.settings.driver = driver;
}

void Job::finish_dumps() const {
  for (const auto& dump : std::exchange(dumps(), {})) dump->finish();
}

bool Job::waits_for_box(void (*run)(Job&, const Arguments&), const Arguments& arguments, bool needs_box) {
  if (system().has_box() || (!needs_box && state_->waiting.empty())) return false;
  state_->waiting.push_back({run, arguments, where, system().lattice});
  return true;
}

void Job::catch_up() {
  for (const Waiting& command : std::exchange(state_->waiting, {})) {
    const ScopedValue line(where, command.where);
    const ScopedValue lattice(system().lattice, command.lattice);
    try {
      command.run(*this, command.arguments);
    } catch (Error& error) {
      error.locate(command.where);
      throw;
    }
  }
}

void Job::set_environment(const std::string& name, const std::string& value) {
  environment_[name] = value;
  setenv(name.c_str(), value.c_str(), 1);
}

void Job::keep(State& state) {
  state.each("frames", frames, keep_frame);
  state("skips next jump", skips_next_jump);
  state("echo to screen", echo.screen);
  state("echo to log", echo.log);
  state("variables", variables);
  state("gpu aware", comm.is_gpu_aware());
  keep_surroundings(state);
  if (state.loads()) {
    state.require(!frames.empty() && std::holds_alternative<Script>(frames.front()), "frames");
    const ScopedValue resuming(disk.is_resuming, true);
    sim().modify.rebuild(sim().context());
    // Making a fix may have evaluated a formula.
    state("variables", variables);
  }
  keep_dumps(state);
  state("thermo", thermo());
  state("restarts", restarts());
}

void Job::keep_surroundings(State& state) {
  std::string folder = disk.lasting_name(".");
  state("folder", folder);
  state("environment", environment_);
  if (!state.loads()) return;
  for (const auto& [name, value] : environment_) setenv(name.c_str(), value.c_str(), 1);
  comm.together([&] {
    std::error_code problem;
    current_path(disk.base() / folder, problem);
    if (problem) {
      fail("cannot enter '{}', where the job was: {}; start it from the same folder as before", folder,
           problem.message());
    }
  });
}

void Job::keep_dumps(State& state) const {
  const ScopedValue resuming(disk.is_resuming, state.loads());
  state.each("dumps", dumps(), [&](State& part, std::unique_ptr<Dump>& dump) {
    Saved saved = part.loads() ? Saved() : Saved::from(*dump, part.purpose());
    saved.keep(part);
    if (!part.loads()) return;
    dump = Dump::make(saved.identity, saved.definition, sim().context());
    saved.load_into(*dump, part.purpose());
  });
}

}  // namespace mote
