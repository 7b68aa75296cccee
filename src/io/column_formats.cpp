#include "io/column_formats.h"

#include <algorithm>

namespace mote {
namespace {

/// A column's name, its number, its number from the end, or a range.
IndexRange columns_named(const std::string& word, Words names) {
  const auto count = static_cast<int>(names.size());
  if (const auto found = std::ranges::find(names, word); found != names.end()) {
    const auto column = static_cast<int>(found - names.begin()) + 1;
    return {column, column};
  }
  const std::int64_t number = to_integer(word).value_or(0);
  return IndexRange::parse(number < 0 && number >= -count ? std::to_string(count + 1 + number) : word, count,
                           "column");
}

}  // namespace

std::vector<Keyword> ColumnFormats::keywords() {
  return {{"format line", {arg::word("formats")}, "one C format for each column"},
          {"format int", {arg::word("format")}},
          {"format float", {arg::word("format")}},
          {"format none", {}, "back to the defaults"},
          {"format", {arg::word("column"), arg::word("format")}, "the column by name, number or range"},
          {"colname default", {}},
          {"colname", {arg::word("column"), arg::word("heading")}}};
}

bool ColumnFormats::modify(const Argument& keyword, Words names) {
  const std::string& name = keyword.name;
  if (name == "format float") {
    for_reals_.emplace(keyword.word(), PrintfFormat::Kind::real);
  } else if (name == "format int") {
    for_integers_.emplace(keyword.word(), PrintfFormat::Kind::integer);
  } else if (name == "format line") {
    for_line_.clear();
    for (const std::string& format : split(keyword.word())) {
      // The place of an element's name.
      for_line_.emplace_back(format.ends_with('s') ? "%d" : format);
    }
  } else if (name == "format none") {
    by_column_.clear();
    for_reals_ = for_integers_ = std::nullopt;
    for_line_.clear();
  } else if (name == "colname default") {
    headings_.clear();
  } else if (name == "format" || name == "colname") {
    const IndexRange columns = columns_named(keyword.word(), names);
    for (int column = columns.first - 1; column < columns.last; ++column) {
      if (name == "format") by_column_.insert_or_assign(column, PrintfFormat(keyword.word(1)));
      if (name == "colname") headings_[column] = keyword.word(1);
    }
  } else {
    return false;
  }
  return true;
}

const PrintfFormat* ColumnFormats::format_of(int column, bool is_integer) const {
  if (const auto own = by_column_.find(column); own != by_column_.end()) return &own->second;
  if (const auto& by_kind = is_integer ? for_integers_ : for_reals_) return &*by_kind;
  return column < std::ssize(for_line_) ? &for_line_[column] : nullptr;
}

std::string ColumnFormats::heading_of(int column, std::string_view otherwise) const {
  const auto found = headings_.find(column);
  return found == headings_.end() ? std::string(otherwise) : found->second;
}

}  // namespace mote
