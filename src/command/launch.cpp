#include "command/launch.h"

#include "KOKKOS/runtime.h"
#include "KOKKOS/simd.h"
#include "comm/shared_text.h"
#include "command/checkpoints.h"
#include "command/interpreter.h"
#include "command/restart.h"
#include "core/version.h"

namespace mote {
namespace {

std::vector<std::string> all_lines_of(const LineFeed& feed) {
  std::vector<std::string> lines;
  for (std::vector<std::string> more; !(more = feed()).empty();) {
    lines.insert(lines.end(), more.begin(), more.end());
  }
  return lines;
}

/// None if it is to be read as it arrives.
std::optional<std::vector<std::string>> whole_deck(const Options& options, const Communicator& comm) {
  if (options.deck) return read_lines(comm, *options.deck);
  if (options.checkpoint) return all_lines_of(standard_input_feed(comm));
  return std::nullopt;
}

void open_screen_and_log(const Options& options, Job& job, bool is_resumed) {
  Log& log = job.log;
  if (options.screen) log.screen.reset();
  if (options.screen && options.screen != "none") {
    log.screen.emplace(job.disk.base() / *options.screen,
                       is_resumed ? OutputFile::Mode::append : OutputFile::Mode::replace);
  }
  if (options.log == "none" || log.file || !job.log_flag) return;
  std::error_code is_missing;
  if (options.deck && std::filesystem::equivalent(*options.deck, options.log, is_missing)) {
    fail("the log would overwrite the deck '{}'; name another with -log", options.log);
  }
  if (!options.skips_runs) {
    log.file = job.disk.open(is_resumed ? (job.disk.base() / options.log).string() : options.log,
                             OutputFile::Mode::replace);
  } else if (!options.checkpoint || !std::filesystem::exists(*options.checkpoint, is_missing)) {
    log.file.emplace(options.log);
  }
}

void log_banner(const Options& options, const Job& job) {
  job.log.line("mote {} on {} MPI rank(s) x {} thread(s); {}; SIMD {}", version, job.comm.size(),
               host_threads(), backend_name(), simd::instruction_set());
  if (options.threads > host_threads()) {
    job.log.warn("this build has no threads; build mote with a Kokkos that has OpenMP, or use MPI ranks");
  }
  if (options.gpus && on_host) {
    job.log.warn("this build runs on the CPU alone; for GPUs, build mote with a Kokkos that has CUDA");
  }
  job.plugins.report_start(job.log);
}

int status_after_deck(Job& job) {
  try {
    interpret(job);
    return 0;
  } catch (const Quit& quit) {
    return quit.status;
  }
}

}  // namespace

int run_job(const Options& options, const Communicator& comm, Log& log, double began) {
  std::optional<StopRequest> stop;
  if (options.checkpoint && !options.skips_runs) stop.emplace(began, options.wall_time);
  // The deck is read first, so that a mistyped name does not cost the last run's log.
  const std::optional<std::vector<std::string>> deck = whole_deck(options, comm);

  const KokkosRuntime kokkos(
      options.threads, options.gpus ? std::optional(comm.rank_on_node() % *options.gpus) : std::nullopt);
  Plugins plugins(comm);
  Disk disk;
  disk.is_trial = options.skips_runs;
  Job job(comm, log, disk, plugins);
  job.echo = Echo::named(options.echo);
  job.log_flag = options.log;

  std::optional<Checkpoints> checkpoints;
  const Checkpoints::Start start =
      stop ? checkpoints.emplace(options, *deck, job, *stop).begin() : Checkpoints::Start::afresh;
  if (start == Checkpoints::Start::finished) {
    log.line(
        "The job has already finished, as the checkpoint '{}' says, so nothing is done. Remove it to start "
        "again.",
        *options.checkpoint);
    return 0;
  }
  comm.on_root([&] { open_screen_and_log(options, job, start == Checkpoints::Start::resumed); });
  log_banner(options, job);
  if (checkpoints) checkpoints->report_start();
  for (const std::vector<std::string>& words : options.commands) run_command(job, words);

  if (!options.conversion.empty()) {
    convert_restart_to_data(job, options.conversion);
  } else if (start == Checkpoints::Start::afresh) {
    for (const std::vector<std::string>& words : options.variables) {
      job.variables.define(words[0], {Variable::Style::index, {words.begin() + 1, words.end()}});
    }
    const std::string name = options.deck.value_or("stdin");
    push_script(job, deck ? Script(name, *deck) : Script(name, standard_input_feed(comm)));
  }
  const int status = status_after_deck(job);
  if (!checkpoints || status == 0) job.finish_dumps();

  if (options.skips_runs) {
    log.line("-skiprun found no error. It set up {} run(s), took no step and kept no output.",
             job.skipped_runs);
  }
  log.line("Total wall time: {}", clock_time(Timers::now() - job.began));
  if (checkpoints && status == 0) checkpoints->finish();
  return status;
}

}  // namespace mote
