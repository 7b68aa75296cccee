#pragma once

#include "deck/syntax.h"

namespace mote {

/// What min_style and min_modify have chosen.
struct MinSettings {
  std::string style = "cg";
  std::vector<std::string> words;  ///< of all min_modify lines

  static const Syntax& syntax();
  [[nodiscard]] Arguments values() const { return syntax().parse("min_modify", words); }

  void keep(State& state) {
    state("style", style);
    state("words", words);
  }
};

}  // namespace mote
