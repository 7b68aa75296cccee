#include "command/interpreter.h"

#include "comm/shared_text.h"
#include "command/command.h"
#include "core/scoped_value.h"
#include "deck/text_file.h"

namespace mote {
namespace {

void echo(Job& job, std::string_view line) {
  if (job.echo.screen) job.log.write_to_screen(fmt::format("{}\n", line));
  if (job.echo.log && job.log.file) job.log.file->write(fmt::format("{}\n", line));
}

void check_stage(const Command& command, const System& system) {
  if (command.stage == Stage::before_box && system.has_box()) {
    fail("{} must come before there is a box; move it above create_box or read_data, or put 'clear' first",
         command.name);
  }
  if (command.stage == Stage::after_box && !system.has_box()) {
    fail("{} needs a box; put create_box or read_data first", command.name);
  }
}

}  // namespace

Script open_script(const Communicator& comm, const std::string& path) {
  return {path, [lines = read_lines(comm, path)]() mutable { return std::exchange(lines, {}); }};
}

Script standard_input_script(const Communicator& comm) {
  // A line at a time, so that a person or a program can drive mote through a pipe.
  auto file = std::make_shared<std::optional<TextFile>>();
  return {"stdin", [&comm, file] {
            std::string text;
            comm.on_root([&] {
              if (!*file) file->emplace(TextFile::standard_input());
              if (std::string_view line; (*file)->read_line(line)) text = fmt::format("{}\n", line);
            });
            return broadcast_lines(comm, std::move(text));
          }};
}

void run_script(Job& job, Script script) {
  constexpr std::size_t deepest = 64;
  const std::size_t depth = job.scripts.size();
  if (depth == deepest) fail("decks include each other more than {} deep; does one include itself?", deepest);
  const ScopedValue jumps(job.flow.jumps,
                          job.flow.jumps);  // those in an included deck do not leave the outer one
  job.scripts.push_back(std::move(script));
  while (const std::optional<Location> line = job.scripts[depth].next()) {
    try {
      job.where = *line;
      run_line(job, line->text);
    } catch (Error& error) {
      error.locate(*line);
      throw;
    } catch (const std::exception& other) {
      throw Error(Error::describe(other), *line);
    }
  }
  job.scripts.pop_back();
}

void run_line(Job& job, std::string_view line) {
  echo(job, line);
  const std::string_view code = without_comment(line);
  const std::string expanded = substituted(code, job.variables.substitutes());
  if (expanded != code) echo(job, expanded);
  run_command(job, words_of(expanded));
}

void run_lines(Job& job, Words lines) {
  constexpr int deepest = 100;
  const ScopedValue nesting(job.flow.nesting, job.flow.nesting + 1);
  if (job.flow.nesting > deepest) {
    fail("commands contain each other more than {} deep; does one repeat itself?", deepest);
  }
  const std::int64_t jumps = job.flow.jumps;
  const Location where = job.where;
  for (const std::string& line : lines) {
    if (job.flow.jumps != jumps) return;
    job.where = where;
    run_line(job, line);
  }
}

void run_command(Job& job, Words words) {
  if (words.empty()) return;
  const Command& command = commands().select(words[0], words.subspan(1));
  check_stage(command, job.system());
  const std::string style = command.selector().first;
  const Arguments arguments =
      command.syntax.parse(style.empty() ? command.name : command.name + ' ' + style, words.subspan(1));

  if (command.effect == Effect::changes_forces) job.system().note_edit();
  command.run(job, arguments);
  if (command.effect == Effect::changes_forces) job.system().note_edit();
  job.comm.together([&] { job.log.flush(); });
}

}  // namespace mote
