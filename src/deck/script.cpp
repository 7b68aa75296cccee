#include "deck/script.h"

#include "core/text.h"
#include "deck/typography.h"

namespace mote {

bool Script::has_line() {
  if (position_ == lines_.size() && !exhausted_) {
    for (const std::string& line : feed_()) lines_.push_back(with_plain_typography(line));
    exhausted_ = position_ == lines_.size();
  }
  return position_ < lines_.size();
}

void Script::keep(State& state) {
  state("name", name_);
  state("lines", lines_);
  state("position", position_);
  state.require(position_ <= lines_.size(), "position");
  if (state.loads()) exhausted_ = true;
}

std::optional<Location> Script::next() {
  if (!has_line()) return std::nullopt;
  Location command{name_, static_cast<std::int64_t>(position_) + 1, {}};
  bool in_triple_quotes = false;
  do {
    std::string_view line = lines_[position_++];
    for (auto at = line.find(R"(""")"); at != std::string_view::npos; at = line.find(R"(""")", at + 3)) {
      in_triple_quotes = !in_triple_quotes;
    }
    const bool continued = trimmed(line).ends_with('&');
    command.text += continued ? line.substr(0, line.rfind('&')) : line;
    if (continued) continue;
    if (!in_triple_quotes) break;
    command.text += '\n';
  } while (has_line());
  return command;
}

}  // namespace mote
