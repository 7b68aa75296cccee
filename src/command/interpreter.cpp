#include "command/interpreter.h"

#include "comm/shared_text.h"
#include "command/command.h"
#include "deck/text_file.h"
#include "modify/sites.h"

namespace mote {
namespace {

void echo(Job& job, std::string_view line) {
  if (job.echo.screen) job.log.write_to_screen(fmt::format("{}\n", line));
  if (job.echo.log && job.log.file) job.log.file->write(fmt::format("{}\n", line));
}

void check_stage(const Command& command, const System& system) {
  if (command.stage == Stage::before_box && system.has_box()) {
    if (!command.refusal_with_box.empty()) fail("{}", command.refusal_with_box);
    fail("{} must come before there is a box; move it above create_box or read_data, or put 'clear' first",
         command.name);
  }
  if (command.stage == Stage::after_box && !system.has_box()) {
    fail("{} needs a box; put create_box or read_data first", command.name);
  }
}

void note_effect(const Command& command, System& system) {
  if (command.effect == Effect::changes_atoms) system.note_edit();
  if (command.effect == Effect::changes_settings) system.note_setting();
  ++system.revision;
}

/// A jump may end the frame that the line is from, so pass a copy.
void run_line(Job& job, const std::string& line) {
  echo(job, line);
  const std::string_view code = without_comment(line);
  job.sim().preview.allow();
  const std::string expanded = substituted(code, job.variables.substitutes());
  job.sim().preview.withdraw();
  if (expanded != code) echo(job, expanded);
  run_command(job, words_of(expanded));
}

template <class Kind>
std::ptrdiff_t count_frames(const Job& job) {
  return std::ranges::count_if(job.frames,
                               [](const Frame& frame) { return std::holds_alternative<Kind>(frame); });
}

}  // namespace

Script open_script(Job& job, const std::string& path) {
  std::vector<std::string> lines = read_lines(job.comm, path);
  if (job.on_deck_read) job.on_deck_read(path, lines);
  return {path, std::move(lines)};
}

LineFeed standard_input_feed(const Communicator& comm) {
  return [&comm, file = std::make_shared<std::optional<TextFile>>()] {
    std::string text;
    comm.on_root([&] {
      if (!*file) file->emplace(TextFile::standard_input());
      if (std::string_view line; (*file)->read_line(line)) text = fmt::format("{}\n", line);
    });
    return broadcast_lines(comm, std::move(text));
  };
}

void push_script(Job& job, Script script) {
  constexpr int deepest = 64;
  if (count_frames<Script>(job) == deepest) {
    fail("decks include each other more than {} deep; does one include itself?", deepest);
  }
  job.frames.emplace_back(std::move(script));
}

void push_lines(Job& job, Words lines) {
  constexpr int deepest = 100;
  if (count_frames<PendingLines>(job) == deepest) {
    fail("commands contain each other more than {} deep; does one repeat itself?", deepest);
  }
  job.frames.emplace_back(PendingLines{job.where, {lines.begin(), lines.end()}});
}

bool proceed(Job& job, Script& script) {
  job.where = {};
  const std::optional<Location> line = script.next();
  if (!line) return false;
  job.where = *line;
  run_line(job, line->text);
  return true;
}

bool proceed(Job& job, PendingLines& pending) {
  if (pending.next >= pending.lines.size()) return false;
  job.where = pending.where;
  run_line(job, std::string(pending.lines[pending.next++]));
  return true;
}

void interpret(Job& job) {
  try {
    while (!job.frames.empty()) {
      if (!std::visit([&](auto& frame) { return proceed(job, frame); }, job.frames.back())) {
        job.frames.pop_back();
      }
    }
  } catch (Error& error) {
    if (job.where.line > 0) error.locate(job.where);
    throw;
  } catch (const std::exception& other) {
    throw Error(Error::describe(other), job.where);
  }
}

void run_command(Job& job, Words words) {
  if (words.empty()) return;
  const Command& command = commands().select(words[0], words.subspan(1));
  check_stage(command, job.system());
  const std::string style = command.selector().first;
  const Arguments arguments =
      command.syntax.parse(style.empty() ? command.name : command.name + ' ' + style, words.subspan(1));

  const std::uint64_t atom_edits = job.system().atom_edits;
  note_effect(command, job.system());
  job.sim().preview.allow();
  command.run(job, arguments);
  job.sim().preview.withdraw();
  note_effect(command, job.system());
  if (job.system().atom_edits != atom_edits && !job.system().clock.running) {
    follow_edit_with_sites(job.sim().modify);
  }
  job.comm.together([&] { job.log.flush(); });
}

}  // namespace mote
