#include "io/data_line.h"

#include <fmt/ranges.h>

#include "core/error.h"
#include "core/text.h"
#include "deck/parameter.h"
#include "deck/typography.h"

namespace mote {

bool DataLine::read_any() {
  std::string_view text;
  const bool exists = file_.read_line(text);
  if (!exists) text = {};
  if (is_ascii(text)) {
    split_words(text, file_.line_number());
  } else {
    split_words(with_plain_typography(text), file_.line_number());
  }
  return exists;
}

bool DataLine::read() {
  while (read_any()) {
    if (!words_.empty()) return true;
  }
  return false;
}

void DataLine::split_words(std::string_view text, std::int64_t number) {
  text = text_ = text;
  number_ = number;
  words_.clear();
  comment_ = {};
  std::size_t hash = text.find('#');
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t begin = at;
    while (at < text.size() && !is_space(text[at])) ++at;
    const std::string_view word = text.substr(begin, at - begin);
    if (hash < at && hash > begin && is_whole_ && is_whole_(word, words_.size())) hash = text.find('#', at);
    if (hash < at) {
      if (hash > begin) words_.push_back(text.substr(begin, hash - begin));
      comment_ = text.substr(hash + 1);
      return;
    }
    if (!word.empty()) words_.push_back(word);
  }
}

bool DataLine::begins_with_name() const {
  return !words_.empty() && is_name_character(words_[0][0]) && !is_digit(words_[0][0]);
}

std::string DataLine::words_from(std::size_t first, std::size_t count) const {
  const std::span<const std::string_view> rest = std::span(words_).subspan(std::min(first, words_.size()));
  return fmt::format("{}", fmt::join(rest.first(std::min(count, rest.size())), " "));
}

void DataLine::require_columns(std::size_t count, std::string_view layout) const {
  if (size() != count) refuse(fmt::format("this line has {} columns, not {}; {}", size(), count, layout));
}

double DataLine::real_at(std::size_t column, std::string_view name) const {
  const std::string_view word = words_[column];
  if (const std::optional<double> value = to_real(word)) return *value;
  refuse(fmt::format("{} must be a finite number, not '{}'{}", name, word.substr(0, 80), comma_advice(word)));
}

std::int64_t DataLine::integer_at(std::size_t column, std::string_view name, std::int64_t low,
                                  std::int64_t high, std::string_view advice) const {
  const std::optional<std::int64_t> value = to_exact_integer(words_[column]);
  if (value && *value >= low && *value <= high) return *value;
  refuse(fmt::format("{} must be an integer from {} to {}, not '{}'{}", name, low, high,
                     words_[column].substr(0, 80), advice));
}

std::string DataLine::located(std::string_view text) const {
  return fmt::format("{}:{}: {}", file_.path(), number_, text);
}

void DataLine::refuse(std::string_view problem) const { throw Error(located(problem)); }

}  // namespace mote
