// The only place where a deck's text reaches a shell.
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "command/command.h"

namespace mote {
namespace {

namespace fs = std::filesystem;

void change_folder(Job& job, const Arguments& arguments) {
  job.comm.together([&] {
    std::error_code problem;
    fs::current_path(arguments["folder"].word(), problem);
    // Going on would scatter the output over the wrong folder.
    if (problem) {
      fail("cannot enter '{}': {}; create it with 'shell mkdir'", arguments["folder"].word(),
           problem.message());
    }
  });
}

/// As in LAMMPS, a failure is a warning.
template <class Action>
void for_each_path(Job& job, Words paths, std::string_view verb, const Action& action) {
  job.comm.on_root([&] {
    for (const std::string& path : paths) {
      std::error_code problem;
      action(fs::path(path), problem);
      if (problem) job.log.warn("{}: cannot {} '{}': {}", job.where.name(), verb, path, problem.message());
    }
  });
}

void make_folders(Job& job, const Arguments& arguments) {
  std::vector<std::string> folders = arguments["folder"].words;
  std::erase(folders, "-p");
  for_each_path(job, folders, "create", [](const fs::path& path, std::error_code& problem) {
    fs::create_directories(path, problem);
  });
}

void note_left_out(Job& job) {
  job.log.line("{}: -skiprun leaves out this shell command, which could change your files", job.where.name());
}

void move_file(Job& job, const Arguments& arguments) {
  for_each_path(job, arguments["old"].words, "move", [&](const fs::path& path, std::error_code& problem) {
    fs::path target = arguments["new"].word();
    if (fs::is_directory(target, problem)) target /= path.filename();
    if (!job.disk.prepare_to_move(path, target)) return note_left_out(job);
    fs::rename(path, target, problem);
  });
}

void remove_paths(Job& job, const Arguments& arguments) {
  std::vector<std::string> paths = arguments["path"].words;
  const bool is_quiet = std::erase(paths, "-f") > 0;
  for_each_path(job, paths, "remove", [&](const fs::path& path, std::error_code& problem) {
    if (!job.disk.prepare_to_remove(path)) return note_left_out(job);
    if (!fs::remove(path, problem) && !problem && !is_quiet) {
      problem = std::make_error_code(std::errc::no_such_file_or_directory);
    }
  });
}

void set_environment(Job& job, const Arguments& arguments) {
  for (const std::string& setting : arguments["setting"].words) {
    const std::size_t equals = setting.find('=');
    if (equals == 0 || equals == std::string::npos) fail("shell putenv: write NAME=VALUE, not '{}'", setting);
    job.set_environment(setting.substr(0, equals), setting.substr(equals + 1));
  }
}

void run_in_shell(Job& job, const Arguments& arguments) {
  int status = 0;
  job.comm.on_root([&] {
    job.log.flush();
    if (!job.disk.prepare_for_other_program()) return note_left_out(job);
    const std::string line = joined(arguments["word"].words);
    status = std::system(line.c_str());
    // While the command runs, only it hears a Ctrl-C.
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGINT) std::raise(SIGINT);
    if (status != 0) {
      job.log.warn("{}: the shell command '{}' failed", job.where.name(), line);
    }
  });
  if (job.comm.broadcast_value(status) != 0 && job.on_shell_failure) job.on_shell_failure();
}

Command shell_form(void (*run)(Job&, const Arguments&), std::string summary,
                   std::vector<Parameter> parameters) {
  return {"shell", run, Stage::any, Effect::changes_settings,
          Syntax(std::move(summary), std::move(parameters))};
}

const bool shell_registered = commands().add({
    shell_form(change_folder, "Changes the folder that file names count from.",
               {arg::literal("cd"), arg::word("folder")}),
    shell_form(make_folders, "Creates folders.", {arg::literal("mkdir"), arg::word("folder").repeated()}),
    shell_form(move_file, "Renames a file, or moves it into a folder.",
               {arg::literal("mv"), arg::word("old"), arg::word("new")}),
    shell_form(remove_paths, "Removes files; with -f, a missing one is no cause for a warning.",
               {arg::literal("rm"), arg::word("path").repeated()}),
    shell_form(remove_paths, "Removes empty folders.", {arg::literal("rmdir"), arg::word("path").repeated()}),
    shell_form(set_environment, "Sets environment variables.",
               {arg::literal("putenv"), arg::word("setting").repeated().means("NAME=VALUE")}),
    shell_form(run_in_shell, "Anything else is run by the system's shell, on the first rank.",
               {arg::word("word").repeated()}),
});

}  // namespace
}  // namespace mote
