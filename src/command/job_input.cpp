#include "command/job_input.h"

#include <sys/stat.h>

#include <algorithm>
#include <ctime>

#include "core/checksum.h"
#include "core/durable.h"
#include "deck/text_file.h"

namespace mote {
namespace {

std::int64_t in_nanoseconds(const timespec& time) {
  return time.tv_sec * std::int64_t{1'000'000'000} + time.tv_nsec;
}

/// On the coarse clock that files are stamped by.
std::int64_t file_clock_now() {
  timespec now{};
  clock_gettime(CLOCK_REALTIME_COARSE, &now);
  return in_nanoseconds(now);
}

std::uint64_t fingerprint_of_lines(Words lines) { return fingerprint_of(joined(lines, "\n")); }

std::string as_flags(Words variables) {
  return variables.empty() ? "no -var" : "-var " + joined(variables, " -var ");
}

}  // namespace

JobInput::JobInput(const Options& options, Words deck, const Disk& disk)
    : disk_(disk),
      deck_name_(options.deck.value_or("stdin")),
      folder_(disk.base().lexically_relative(
          without_links(std::filesystem::absolute(options.checkpoint.value()).parent_path()))),
      deck_(fingerprint_of_lines(deck)),
      first_start_(file_clock_now()) {
  std::map<std::string, std::string> by_name;
  for (const std::vector<std::string>& words : options.variables) by_name.emplace(words[0], joined(words));
  for (const auto& [name, definition] : by_name) variables_.push_back(definition);
}

std::uint64_t JobInput::fingerprint() const {
  return fingerprint_of(fmt::format("{} {} {}", deck_, folder_, as_flags(variables_)));
}

// A deck that is younger than the job may be its own work, and be written anew at any time.
void JobInput::note_deck(const std::string& path, Words lines) {
  struct stat facts{};
  const std::string name = disk_.lasting_name(path);
  further_decks_.erase(name);
  if (stat(path.c_str(), &facts) == 0 && S_ISREG(facts.st_mode) &&
      in_nanoseconds(facts.st_mtim) < first_start_) {
    further_decks_[name] = fingerprint_of_lines(lines);
  }
}

void JobInput::keep(State& state) {
  std::uint64_t deck = deck_;
  std::vector<std::string> variables = variables_;
  std::string folder = folder_;
  std::string whole_path = disk_.base();
  state("folder", folder);
  state("folder's path", whole_path);
  if (folder != folder_ && whole_path != disk_.base()) {
    fail("it was written by a job that was started in another folder, '{}'", whole_path);
  }
  state("deck", deck);
  state("variables", variables);
  state("further decks", further_decks_);
  state("first start", first_start_);
  if (deck != deck_) fail("the deck '{}' has changed since it was written, or is another one", deck_name_);
  if (variables != variables_) {
    fail("it was written with {}, and the variables have changed to {}", as_flags(variables),
         as_flags(variables_));
  }
  if (state.loads()) require_same_decks();
}

void JobInput::require_same_decks() const {
  for (const auto& [name, known] : further_decks_) {
    // If it is needed again, reading it will say that it has gone.
    if (!exists(disk_.base() / name)) continue;
    std::vector<std::string> lines;
    TextFile file(disk_.base() / name);
    for (std::string_view line; file.read_line(line);) lines.emplace_back(line);
    if (fingerprint_of_lines(lines) != known) {
      fail("the included deck '{}' has changed since it was written", name);
    }
  }
}

}  // namespace mote
