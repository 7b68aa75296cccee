#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>

#include "core/output_file.h"

namespace mote {

/// The screen and the log file. Both are absent on all ranks but the first.
class Log {
 public:
  std::optional<OutputFile> screen;
  std::optional<OutputFile> file;

  /// While a job resumes, since its log goes on in the middle of a table.
  bool spares_file = false;

  void write(std::string_view text) {
    write_to_screen(text);
    if (file && !spares_file) file->write(text);
  }

  void write_to_screen(std::string_view text) {
    if (!screen) return;
    screen->write(status_.empty() ? text
                                  : std::string_view(fmt::format("{}{}{}", erase_line, text, status_)));
  }

  template <class... Values>
  void line(fmt::format_string<Values...> text, Values&&... values) {
    write(fmt::format(text, std::forward<Values>(values)...) + '\n');
  }

  template <class... Values>
  void warn(fmt::format_string<Values...> text, Values&&... values) {
    line("WARNING: {}", fmt::format(text, std::forward<Values>(values)...));
  }

  /// Keeps a line at the bottom of a terminal, below all other output; an empty one takes it away.
  void show_status(std::string text) {
    if (!screen || text == status_) return;
    status_ = std::move(text);
    screen->write(erase_line);
    screen->write(status_);
    std::fflush(stdout);
  }

  /// Throws on the first rank alone: call it inside Communicator::together.
  void flush() {
    if (screen) screen->flush();
    if (file) file->flush();
  }

 private:
  static constexpr std::string_view erase_line = "\r\x1b[K";
  std::string status_;
};

}  // namespace mote
