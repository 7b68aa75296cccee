#pragma once

#include <set>
#include <string>
#include <utility>

namespace mote {

/// The names that a table has been asked for. This tells what a fix depends on, without it having to say.
class LookupLog {
 public:
  using Names = std::set<std::string, std::less<>>;

  void note(std::string_view name) const {
    if (!names_.contains(name)) names_.emplace(name);
  }

  /// Those since the last call.
  Names take() { return std::exchange(names_, {}); }

 private:
  mutable Names names_;
};

}  // namespace mote
