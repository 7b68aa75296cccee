#pragma once

#include <map>
#include <string>

#include "deck/variables.h"

namespace mote {

/// Serves next() from places of its own in the file variables, which it leaves as they are. So several
/// readers can each go through the whole of one list.
class ListReader {
 public:
  /// Beyond the end of the list it repeats the last number, and has_run_out() tells.
  double next(const std::string& name, Variables& variables);

  [[nodiscard]] bool has_run_out() const;
  [[nodiscard]] std::int64_t numbers_read() const;

  /// Whether the deck has neither replaced nor advanced a list since this began to read it.
  [[nodiscard]] bool is_current(Variables& variables) const;

  void keep(State& state) { state("", places_); }

 private:
  struct Place {
    std::uint64_t fingerprint = 0;
    std::int64_t length = 0;
    std::int64_t read = 0;

    void keep(State& state);
  };

  std::map<std::string, Place> places_;
};

}  // namespace mote
