// From the command line to the interpreter.
#include <cstdio>
#include <filesystem>

#include "KOKKOS/runtime.h"
#include "KOKKOS/simd.h"
#include "command/help.h"
#include "command/interpreter.h"
#include "command/options.h"
#include "core/version.h"

namespace mote {
namespace {

std::string version_text() {
  return fmt::format("mote {}\n{}\nSIMD: {}, {} doubles wide\nMPI: {}\n", version, backend_name(),
                     simd::instruction_set(), simd::lanes, MpiRuntime::library());
}

std::string help_text(Words topic) {
  return topic.empty() ? Options::usage() + "\n" + command_overview() : help_on(topic);
}

void open_log(const Options& options, Log& log) {
  if (options.screen) log.screen.reset();
  if (options.screen && options.screen != "none") log.screen.emplace(*options.screen);
  if (options.log == "none") return;
  std::error_code either_is_missing;
  if (options.deck && std::filesystem::equivalent(*options.deck, options.log, either_is_missing)) {
    fail("the log would overwrite the deck '{}'; name another with -log", options.log);
  }
  log.file.emplace(options.log);
}

/// Returns the exit status.
int run_job(const Options& options, const Communicator& comm, Log& log) {
  // The deck is read first, so that a mistyped name does not cost the last run's log.
  Script deck = options.deck ? open_script(comm, *options.deck) : standard_input_script(comm);
  comm.on_root([&] { open_log(options, log); });

  const KokkosRuntime kokkos(options.threads);
  log.line("mote {} on {} MPI rank(s) x {} thread(s); {}; SIMD {}", version, comm.size(), host_threads(),
           backend_name(), simd::instruction_set());
  if (options.threads > host_threads()) {
    log.warn("this build has no threads; build mote with a Kokkos that has OpenMP, or use MPI ranks");
  }

  Job job(comm, log);
  job.echo = Echo::named(options.echo);
  for (const std::vector<std::string>& words : options.variables) {
    job.variables.define(words[0], {Variable::Style::index, {words.begin() + 1, words.end()}});
  }
  for (const std::vector<std::string>& words : options.commands) run_command(job, words);
  int status = 0;
  try {
    run_script(job, std::move(deck));
  } catch (const Quit& quit) {
    status = quit.status;
  }

  log.line("Total wall time: {}", clock_time(Timers::now() - job.began));
  return status;
}

/// Errors reach the terminal even with `-screen none`.
void report(const std::string& message, Log& log) {
  try {
    if (log.screen && !log.screen->is_standard_output()) log.screen->write(message);
    if (log.file) log.file->write(message);
    log.flush();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the message is most likely about this very file
  }
  std::fputs(message.c_str(), stderr);
}

int run_program(Words arguments, const Communicator& comm) {
  Log log;
  if (comm.is_root()) log.screen = OutputFile::standard_output();
  std::string failure;
  try {
    const Options options = Options::parse(arguments);
    if (options.version) log.write(version_text());
    if (options.help) log.write(help_text(*options.help));
    const int status = options.version || options.help ? 0 : run_job(options, comm, log);
    comm.together([&] { log.flush(); });
    return status;
  } catch (const Error& error) {
    failure = error.report();
  } catch (const std::exception& error) {
    failure = Error(Error::describe(error)).report();
  }
  const bool is_shared = comm.all_have_failed();
  if (comm.is_root() || !is_shared) report(failure, log);
  if (!is_shared) comm.abort();
  return 1;
}

}  // namespace
}  // namespace mote

int main(int argc, char** argv) {
  const mote::MpiRuntime mpi;
  try {
    return mote::run_program(std::vector<std::string>(argv + 1, argv + argc), mote::Communicator::world());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ERROR: %s\n", error.what());
    return 1;
  }
}
