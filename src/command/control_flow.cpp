#include "command/command.h"
#include "command/interpreter.h"
#include "deck/condition.h"

namespace mote {
namespace {

void mark_label(Job& /*job*/, const Arguments& /*arguments*/) {}

void skip_to_label(Script& script, const std::string& label) {
  std::vector<std::string> labels;
  while (const std::optional<Location> line = script.next()) {
    const std::vector<std::string> words = split(without_comment(line->text));
    if (words.size() != 2 || words[0] != "label") continue;
    if (words[1] == label) return;
    labels.push_back(words[1]);
  }
  fail("{} has no label '{}'; {}", script.name(), label,
       suggestion(label, labels, fmt::format("add the line 'label {}'", label)));
}

/// Without steps, a loop that waits for a step or a temperature would never end.
bool ends_trial_loop(Job& job) {
  if (!job.disk.is_trial) return false;
  constexpr int most_rounds = 100;
  Job::TrialLoop& loop = job.trial_loops[job.where.name()];
  if (std::exchange(loop.runs_before, job.skipped_runs) == job.skipped_runs || ++loop.rounds < most_rounds) {
    return false;
  }
  if (loop.rounds == most_rounds) {
    job.log.line("{}: -skiprun leaves this loop after {} rounds", job.where.name(), most_rounds);
  }
  return true;
}

void jump_to(Job& job, const Arguments& arguments) {
  if (std::exchange(job.skips_next_jump, false) || ends_trial_loop(job)) return;
  // It leaves any if or run that it is part of.
  while (!std::holds_alternative<Script>(job.frames.back())) job.frames.pop_back();
  auto& script = std::get<Script>(job.frames.back());
  if (arguments["file"].is("SELF")) {
    script.rewind();
  } else {
    script = open_script(job, arguments["file"].word());
  }
  if (arguments.given("label")) skip_to_label(script, arguments["label"].word());
}

void advance_variables(Job& job, const Arguments& arguments) {
  for (const std::string& name : arguments["variable"].words) {
    if (!job.variables.advance(name)) job.skips_next_jump = true;
  }
}

bool starts_branch(const std::string& word) { return word == "elif" || word == "else"; }

void branch(Job& job, const Arguments& arguments) {
  // Each branch becomes: its condition, then its commands.
  std::vector<std::vector<std::string>> branches{{arguments["condition"].word()}};
  const Words words = arguments["command"].words;
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (starts_branch(words[k])) branches.emplace_back();
    if (words[k] == "else") branches.back().emplace_back("1");
    if (!starts_branch(words[k])) branches.back().push_back(words[k]);
    if (words[k] == "else" && std::ranges::any_of(words.subspan(k + 1), starts_branch)) {
      fail("if: else must be the last branch");
    }
  }
  if (std::ranges::any_of(branches, [](const auto& parts) { return parts.size() < 2; })) {
    fail(
        "if: a branch has no command; write: if \"condition\" then \"command\" elif \"condition\" "
        "\"command\" else \"command\"");
  }
  for (const std::vector<std::string>& parts : branches) {
    if (is_true(substituted_text(parts[0], job.variables.substitutes()))) {
      return push_lines(job, Words(parts).subspan(1));
    }
  }
}

void quit_job(Job& /*job*/, const Arguments& arguments) { throw Quit{arguments["status"].small_integer()}; }

const bool control_flow_registered = commands().add({
    {"label", mark_label, Stage::any, Effect::only_reads,
     Syntax("Marks a place to jump to.", {arg::word("name")})},
    {"jump", jump_to, Stage::any, Effect::only_reads,
     Syntax("Goes on in another deck, or in this one (SELF), from its top or from a label.",
            {arg::word("file"), arg::word("label").optional()})},
    {"next", advance_variables, Stage::any, Effect::changes_settings,
     Syntax(
         "Gives variables their next values. One that has run out is deleted, and the next jump is skipped.",
         {arg::id("variable").repeated()})},
    {"if", branch, Stage::any, Effect::only_reads,
     Syntax("Carries out commands if a condition holds.",
            {arg::word("condition"), arg::choice("then", {"then"}),
             arg::word("command").repeated().means(
                 "each in quotes; 'elif condition' or 'else' begins another branch")})},
    {"quit", quit_job, Stage::any, Effect::only_reads,
     Syntax("Ends the job.", {arg::integer("status").at_least(0).at_most(255).otherwise("0")})},
});

}  // namespace
}  // namespace mote
