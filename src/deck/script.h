#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/state.h"

namespace mote {

/// Yields the next lines of a file, and none at its end. All ranks must be given the same ones.
using LineFeed = std::function<std::vector<std::string>()>;

/// One deck file, read command by command: continued lines and triple quotes are joined.
class Script {
 public:
  Script(std::string name, LineFeed feed) : name_(std::move(name)), feed_(std::move(feed)) {}

  Script() = default;
  Script(std::string name, std::vector<std::string> lines)
      : Script(std::move(name), [lines = std::move(lines)]() mutable { return std::exchange(lines, {}); }) {}

  std::optional<Location> next();

  /// For one that was given all its lines at once.
  void keep(State& state);

  /// Lines are kept, so that this works on standard input too.
  void rewind() { position_ = 0; }

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  bool has_line();

  std::string name_;
  LineFeed feed_;
  std::vector<std::string> lines_;
  std::size_t position_ = 0;
  bool exhausted_ = false;
};

}  // namespace mote
