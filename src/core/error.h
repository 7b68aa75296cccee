#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace mote {

/// A line of a deck.
struct Location {
  std::string file;
  std::int64_t line = 0;
  std::string text;

  [[nodiscard]] std::string name() const { return fmt::format("{}:{}", file, line); }
};

/// Something the user can put right. The message says what is wrong and what to do; the interpreter adds
/// the deck line. Throw it on every rank, or inside Communicator::together.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  Error(const std::string& message, const Location& where) : std::runtime_error(message), where_(where) {}

  /// Puts any other exception into words.
  static std::string describe(const std::exception& other) {
    const std::string_view text = other.what();
    if (dynamic_cast<const std::bad_alloc*>(&other) ||
        text.find("failed to allocate") != std::string_view::npos) {
      return "there is not enough memory; use more nodes, fewer atoms or a shorter cutoff";
    }
    return fmt::format("a fault in mote itself ({}); please report it with this deck", text);
  }

  /// The innermost location wins, so that an error in an included file names that file.
  void locate(const Location& where) {
    if (!where_) where_ = where;
  }

  [[nodiscard]] std::string report() const {
    if (!where_) return fmt::format("ERROR: {}\n", what());
    return fmt::format("ERROR: {}: {}\n    {}\n", where_->name(), what(), where_->text);
  }

 private:
  std::optional<Location> where_;
};

template <class... Values>
[[noreturn]] void fail(fmt::format_string<Values...> message, Values&&... values) {
  throw Error(fmt::format(message, std::forward<Values>(values)...));
}

}  // namespace mote
