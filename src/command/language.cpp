// Commands of the deck language itself.
#include "command/command.h"
#include "command/interpreter.h"

namespace mote {
namespace {

void include_deck(Job& job, const Arguments& arguments) {
  push_script(job, open_script(job, arguments["file"].word()));
}

void clear_all(Job& job, const Arguments& /*arguments*/) { job.clear(); }

void print_text(Job& job, const Arguments& arguments) {
  const std::string line = substituted_text(arguments["text"].word(), job.variables.substitutes()) + "\n";
  if (arguments["screen"].yes()) job.log.write(line);
  if (std::optional<RootFile> file = RootFile::named_in(arguments, job.comm, job.disk, std::ssize(line))) {
    file->write(line);
    file->flush();
  }
}

void set_echo(Job& job, const Arguments& arguments) { job.echo = Echo::named(arguments["style"].word()); }

void switch_log(Job& job, const Arguments& arguments) {
  job.log_flag.reset();
  job.comm.on_root([&] {
    job.log.flush();
    job.log.file.reset();
    if (!arguments["file"].is("none")) {
      job.log.file =
          job.disk.open(arguments["file"].word(),
                        arguments.given("append") ? OutputFile::Mode::append : OutputFile::Mode::replace);
    }
  });
}

const bool language_registered = commands().add({
    {"include", include_deck, Stage::any, Effect::only_reads,
     Syntax("Carries out another deck, then goes on.", {arg::word("file")})},
    {"clear", clear_all, Stage::any, Effect::changes_settings,
     Syntax("Starts afresh. Variables and the log stay.")},
    {"print", print_text, Stage::any, Effect::only_reads,
     Syntax("Prints a text, with its $ substitutions.", {arg::word("text")},
            {{"file", {arg::word("name")}, "also write it to this file"},
             {"append", {arg::word("name")}, "also add it to this file"},
             {"screen", {arg::yes_no().otherwise("yes")}, "show it on the screen and in the log"},
             {"universe", {arg::yes_no()}, "has no effect: there are no partitions"}})},
    {"echo", set_echo, Stage::any, Effect::only_reads,
     Syntax("Chooses where commands are shown as they are read.",
            {arg::choice("style", {"none", "screen", "log", "both"})})},
    {"log", switch_log, Stage::any, Effect::only_reads,
     Syntax("Continues the log in another file, or in none.", {arg::word("file")},
            {{"append", {}, "keep what the file holds"}})},
});

}  // namespace
}  // namespace mote
