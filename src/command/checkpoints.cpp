#include "command/checkpoints.h"

#include "command/interpreter.h"
#include "core/durable.h"

namespace mote {
namespace {

constexpr double default_checkpoint_interval = 15 * 60;

/// The file system's own exceptions would be thrown on one rank alone.
void on_root_disk(const Communicator& comm, const std::function<void()>& work) {
  comm.on_root([&] {
    try {
      work();
    } catch (const std::filesystem::filesystem_error& error) {
      fail("cannot change '{}': {}; check the free space and its permissions", error.path1().string(),
           error.code().message());
    }
  });
}

}  // namespace

Checkpoints::Checkpoints(const Options& options, Words deck, Job& job, StopRequest& stop)
    : job_(job),
      stop_(stop),
      input_(options, deck, job.disk),
      name_(options.checkpoint.value()),
      path_(std::filesystem::absolute(name_)),
      previous_(path_.string() + ".prev"),
      undo_folder_(path_.string() + ".undo"),
      interval_(options.checkpoint_interval.value_or(default_checkpoint_interval)) {
  job.supervisor = this;
  job.on_deck_read = [this](const std::string& path, Words lines) {
    if (job_.comm.is_root()) input_.note_deck(path, lines);
  };
  // A scheduler signals all processes of a job, so the command may have been cut off.
  job.on_shell_failure = [this] {
    if (!StopRequest::has_signal(job_.comm)) return;
    job_.log.line(
        "Stopped on a signal in a shell command; run the same command again to go on from the last "
        "checkpoint.");
    throw Quit{stopped_status};
  };
}

Checkpoints::Start Checkpoints::begin() {
  std::optional<UndoLog>& undo_log = job_.disk.undo_log;
  const auto lock = [&] {
    check_restart_path(name_);
    if (!undo_log) undo_log.emplace(undo_folder_, job_.disk.base());
  };
  bool is_there = false;
  on_root_disk(job_.comm, [&] {
    // Only a finished job has a checkpoint without this folder.
    if (exists(undo_folder_) || !exists(path_)) lock();
    is_there = exists(path_);
    if (is_there) return;
    remove(previous_);
    undo_log->begin_afresh(input_.fingerprint());
  });
  if (!job_.comm.broadcast_value(is_there)) return Start::afresh;

  RestartFile file = newest_sound_file();
  State state = file.state(State::Purpose::checkpoint);
  if (!state.has("job")) {
    fail(
        "'{}' is a restart file, not a checkpoint; read it with read_restart, and give -checkpoint another "
        "name",
        name_);
  }
  bool is_finished = false;
  try {
    keep_progress(state, is_finished);
  } catch (const Error& error) {
    fail(
        "the checkpoint '{}' does not fit this job: {}; put that back to go on, or remove the checkpoint to "
        "start again",
        name_, error.what());
  }
  if (is_finished) return Start::finished;

  on_root_disk(job_.comm, [&] {
    lock();
    undo_log->return_to(number_);
  });
  resume_from(file);
  return Start::resumed;
}

RestartFile Checkpoints::newest_sound_file() {
  try {
    return {name_, "checkpoint", job_.comm};
  } catch (const Error& error) {
    if (!job_.comm.broadcast_value(exists(previous_))) throw;
    is_current_sound_ = false;
    warnings_.push_back(
        fmt::format("falling back on the previous checkpoint, '{}.prev': {}", name_, error.what()));
  }
  try {
    return {name_ + ".prev", "previous checkpoint", job_.comm};
  } catch (const Error& error) {
    fail("the checkpoint '{}' is damaged, and mote {}; or remove both to start again", name_, error.what());
  }
}

void Checkpoints::keep_progress(State& state, bool& is_finished) {
  State progress = state["job"];
  progress("number", number_);
  progress("finished", is_finished);
  job_.comm.on_root([&] { progress("input", input_); });
}

void Checkpoints::resume_from(RestartFile& file) {
  State whole = file.state(State::Purpose::checkpoint);
  State state = whole["job"];
  const auto explained = [&](const auto& load) {
    try {
      load();
    } catch (const Error& error) {
      fail("cannot resume from '{}': {}", file.path(), error.what());
    }
  };
  explained([&] { job_.plugins.keep(state, job_.disk); });
  load_simulation(file, State::Purpose::checkpoint, job_.sim());
  explained([&] {
    if (whole.has("minimizer")) whole("minimizer", job_.min_settings());
    keep_log(state);
    job_.keep(state);
  });
  job_.comm.on_root([&] {
    for (const std::string& name : job_.disk.undo_log->shared_files) {
      warnings_.push_back(
          fmt::format("'{}' is not cut back, since another program has added to it; this job's last lines "
                      "may appear in it twice",
                      name));
    }
  });
}

// A -log flag that differs between submissions gives each its own log.
void Checkpoints::keep_log(State& state) {
  std::optional<std::string> flag = job_.log_flag;
  state("log flag", flag);
  if (flag && flag != job_.log_flag) return;
  job_.log_flag = flag;
  job_.comm.on_root([&] {
    Log& log = job_.log;
    std::optional<FileMark> mark = log.file ? std::optional(job_.disk.mark(*log.file)) : std::nullopt;
    if (mark) mark->is_final = false;  // the line about the stop follows
    state("log", mark);
    if (!state.loads() || !mark) return;
    try {
      log.file = job_.disk.reopen(*mark);
      log.spares_file = true;
    } catch (const Error&) {
      warnings_.push_back(
          fmt::format("the log '{}' is not as the checkpoint left it, so it is added to instead of cut back",
                      mark->name));
      log.file = job_.disk.open(job_.disk.base() / mark->name, OutputFile::Mode::append);
    }
  });
}

void Checkpoints::report_start() {
  for (const std::string& warning : warnings_) job_.log.warn("{}", warning);
  if (number_ > 0) {
    job_.log.line("Resuming from the checkpoint '{}' at step {}", name_, job_.system().clock.step());
  }
  if (const std::optional<UndoLog>& undone = job_.disk.undo_log; undone && !undone->restored_files.empty()) {
    std::vector<std::string> names(undone->restored_files.begin(), undone->restored_files.end());
    constexpr std::size_t most_named = 10;
    if (names.size() > most_named) {
      names[most_named - 1] = fmt::format("{} more", names.size() - most_named + 1);
      names.resize(most_named);
    }
    job_.log.line("Took back what the last submission had done to {}", listed(names, "and"));
  }
  if (job_.log.spares_file) job_.notes_after_run = warnings_;
}

bool Checkpoints::wants_pause() {
  constexpr double slow_disk_atoms_per_second = 2e5;
  const double now = Timers::now();
  const double guess = static_cast<double>(job_.system().total_atoms) / slow_disk_atoms_per_second;
  return stop_.is_made(now, slowest_write_.value_or(guess)) || now - written_at_ >= interval_;
}

void Checkpoints::pause() {
  const std::optional<std::string> reason = stop_.shared_reason(job_.comm);
  job_.disk.is_stopping = reason.has_value();
  const double before = Timers::now();
  write(false);
  written_at_ = Timers::now();
  slowest_write_ = std::max(slowest_write_.value_or(0), written_at_ - before);
  if (reason) {
    job_.log.line(
        "Stopped at step {} {}, with the checkpoint '{}' written; run the same command again to go on.",
        job_.system().clock.step(), *reason, name_);
    throw Quit{stopped_status};
  }
}

void Checkpoints::write(bool is_finished) {
  Simulation& sim = job_.sim();
  ++number_;
  Sections sections;
  State state(sections, State::Direction::save,
              is_finished ? State::Purpose::restart : State::Purpose::checkpoint);
  keep_progress(state, is_finished);
  if (sim.system.has_box()) sim.keep(state);
  std::unique_ptr<ScopedField<Vec3>> positions_at_build;
  if (!is_finished) {
    state("minimizer", job_.min_settings());
    State part = state["job"];
    job_.plugins.keep(part, job_.disk);
    keep_log(part);
    job_.keep(part);
    positions_at_build = sim.neighborhood.positions_at_build();
  }

  on_root_disk(job_.comm, [&] {
    job_.log.flush();
    job_.disk.sync_written_files();
    if (std::exchange(is_current_sound_, true) && exists(path_)) link_durably(canonical(path_), previous_);
  });
  write_restart_file(path_, std::move(sections), sim.system, job_.comm);
  on_root_disk(job_.comm, [&] { job_.disk.undo_log->begin_after(number_); });
}

void Checkpoints::finish() {
  write(true);
  on_root_disk(job_.comm, [&] {
    remove(previous_);
    job_.disk.undo_log->remove_folder();
  });
}

}  // namespace mote
