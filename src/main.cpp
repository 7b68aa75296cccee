// From the command line to the interpreter.
#include <csignal>
#include <cstdio>

#include "KOKKOS/execution.h"
#include "KOKKOS/simd.h"
#include "command/help.h"
#include "command/launch.h"
#include "command/plugins.h"
#include "core/timers.h"
#include "core/version.h"

namespace mote {
namespace {

std::string version_text() {
  return fmt::format("mote {}\n{}\nSIMD: {}, {} doubles wide\nMPI: {}\n", version, backend_name(),
                     simd::instruction_set(), simd::lanes, MpiRuntime::library());
}

std::string help_text(Words topic, const Communicator& comm) {
  const Plugins plugins(comm);
  return topic.empty() ? Options::usage() + "\n" + command_overview() : help_on(topic);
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

int run_program(Words arguments, const Communicator& comm, double began) {
  Log log;
  if (comm.is_root()) log.screen = OutputFile::standard_output();
  std::string failure;
  try {
    const Options options = Options::parse(arguments);
    if (options.version) log.write(version_text());
    if (options.help) log.write(help_text(*options.help, comm));
    const int status = options.version || options.help ? 0 : run_job(options, comm, log, began);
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
  const double began = mote::Timers::now();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on the size of files then gives an error, like a full disk
  const mote::MpiRuntime mpi;
  try {
    return mote::run_program(std::vector<std::string>(argv + 1, argv + argc), mote::Communicator::world(),
                             began);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ERROR: %s\n", error.what());
    return 1;
  }
}
