#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>

#include "core/output_file.h"

namespace mote {

/// The screen and the log file. Both are absent on all ranks but the first.
struct Log {
  std::optional<OutputFile> screen;
  std::optional<OutputFile> file;

  void write(std::string_view text) {
    if (screen) screen->write(text);
    if (file) file->write(text);
  }

  template <class... Values>
  void line(fmt::format_string<Values...> text, Values&&... values) {
    write(fmt::format(text, std::forward<Values>(values)...) + '\n');
  }

  template <class... Values>
  void warn(fmt::format_string<Values...> text, Values&&... values) {
    line("WARNING: {}", fmt::format(text, std::forward<Values>(values)...));
  }

  /// Throws on the first rank alone: call it inside Communicator::together.
  void flush() {
    if (screen) screen->flush();
    if (file) file->flush();
  }
};

}  // namespace mote
