#include "core/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace mote {
namespace {

std::string_view without_plus(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  return word;
}

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// Insertions, deletions, replacements and swaps of neighbours; letter case is free.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t replacement = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + replacement});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

bool is_name(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_name_character); }

bool is_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const unsigned char byte : text) bits |= byte;
  return bits < 0x80;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string> split(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = trimmed(text)).empty()) {
    words.emplace_back(text.begin(), std::ranges::find_if(text, is_space));
    text.remove_prefix(words.back().size());
  }
  return words;
}

std::string joined(Words words, std::string_view separator) {
  return fmt::format("{}", fmt::join(words, separator));
}

std::string listed(Words words, std::string_view conjunction) {
  if (words.size() < 2) return joined(words);
  return fmt::format("{} {} {}", joined(words.first(words.size() - 1), ", "), conjunction, words.back());
}

std::string clock_time(double seconds) {
  const auto whole = static_cast<std::int64_t>(std::min(seconds, 1e15));
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::optional<double> to_duration(std::string_view word) {
  constexpr std::array<double, 4> seconds_in{1, 60, 3600, 86400};
  const auto count_of = [](std::string_view digits) {
    return digits.find_first_not_of("0123456789.") == std::string_view::npos ? to_real(digits) : std::nullopt;
  };
  if (word.empty()) return std::nullopt;
  if (const std::size_t unit = std::string_view("smhd").find(word.back()); unit != std::string_view::npos) {
    const std::optional<double> count = count_of(word.substr(0, word.size() - 1));
    return count ? std::optional(*count * seconds_in[unit]) : std::nullopt;
  }
  double total = 0;
  for (std::size_t field = 0; field < seconds_in.size(); ++field) {
    const std::size_t mark = word.rfind(field < 2 ? ':' : '-');
    const std::optional<double> count = count_of(word.substr(mark + 1));
    if (!count) break;
    total += *count * seconds_in[field];
    if (mark == std::string_view::npos) return total;
    word = word.substr(0, mark);
  }
  return std::nullopt;
}

std::optional<double> to_real(std::string_view word) {
  word = without_plus(word);
  double value = 0;
  const auto [end, problem] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (problem == std::errc::invalid_argument) return std::nullopt;
  if (end != word.data() + word.size()) {
    if (*end != 'D' && *end != 'd') return std::nullopt;
    std::string respelt(word);
    respelt[end - word.data()] = 'e';
    return to_real(respelt);
  }
  // An underflow is simply zero, which only strtod tells from an overflow.
  if (problem == std::errc::result_out_of_range) value = std::strtod(std::string(word).c_str(), nullptr);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<std::int64_t> to_integer(std::string_view word) {
  word = without_plus(word);
  std::int64_t value = 0;
  const auto [end, problem] = std::from_chars(word.data(), word.data() + word.size(), value);
  return problem == std::errc() && end == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

std::string comma_advice(std::string_view word) {
  const std::size_t comma = std::min(word.find(','), word.size());
  const bool is_between_digits =
      comma > 0 && comma + 1 < word.size() && is_digit(word[comma - 1]) && is_digit(word[comma + 1]);
  return is_between_digits ? "; write decimals with a point, not a comma" : "";
}

std::string suggestion(std::string_view word, Words known, std::string_view otherwise) {
  const std::string* closest = nullptr;
  std::size_t too_far = std::min<std::size_t>((word.size() + 1) / 3, 3) + 1;
  for (const std::string& candidate : known) {
    if (word.size() >= candidate.size() + too_far) continue;
    if (const std::size_t distance = edit_distance(word, candidate); distance < too_far) {
      too_far = distance;
      closest = &candidate;
    }
  }
  return closest ? fmt::format("did you mean '{}'?", *closest) : std::string(otherwise);
}

std::string suggestion(std::string_view word, Words known) {
  return suggestion(word, known, known.empty() ? "there is none" : "use " + listed(known));
}

}  // namespace mote
