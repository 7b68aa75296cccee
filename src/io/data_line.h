#pragma once

#include <functional>
#include <string>
#include <vector>

#include "deck/text_file.h"

namespace mote {

/// A line of a data file, split into words. Its errors name the file and the line.
class DataLine {
 public:
  /// Whether a word that has a # inside is meant whole, given the number of words before it.
  using IsWhole = std::function<bool(std::string_view word, std::size_t column)>;

  /// `is_whole` may be empty.
  explicit DataLine(TextFile& file, IsWhole is_whole = {}) : file_(file), is_whole_(std::move(is_whole)) {}
  DataLine(const DataLine&) = delete;
  DataLine& operator=(const DataLine&) = delete;

  /// Takes the file's next line, even a blank one. False, and no words, at the end of the file.
  bool read_any();

  /// Takes the next line that has words.
  bool read();

  /// Takes over another line of the same file.
  void assign(const DataLine& other) { split_words(other.text_, other.number_); }

  [[nodiscard]] std::int64_t number() const { return number_; }
  [[nodiscard]] std::size_t size() const { return words_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t column) const { return words_[column]; }
  [[nodiscard]] std::string_view comment() const { return comment_; }
  [[nodiscard]] bool begins_with_name() const;

  /// At most `count` words, joined by single spaces.
  [[nodiscard]] std::string words_from(std::size_t first, std::size_t count = std::string::npos) const;

  void require_columns(std::size_t count, std::string_view layout) const;
  [[nodiscard]] double real_at(std::size_t column, std::string_view name) const;
  [[nodiscard]] std::int64_t integer_at(std::size_t column, std::string_view name, std::int64_t low,
                                        std::int64_t high, std::string_view advice = {}) const;

  /// With the file and the line in front.
  [[nodiscard]] std::string located(std::string_view text) const;
  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  void split_words(std::string_view text, std::int64_t number);

  TextFile& file_;
  IsWhole is_whole_;
  std::string text_;
  std::int64_t number_ = 0;
  std::vector<std::string_view> words_;
  std::string_view comment_;
};

}  // namespace mote
