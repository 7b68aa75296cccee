#pragma once

#include "deck/syntax.h"

namespace mote {

/// The pairs of values that the keyword `type` of a correlation chooses.
struct CorrelatedPairs {
  static Keyword keyword() {
    return {"type",
            {arg::choice("pairs", {"auto", "upper", "lower", "auto/upper", "auto/lower", "full", "first"})
                 .otherwise("auto")},
            "which pairs of values"};
  }

  CorrelatedPairs(const Arguments& arguments, Words names) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      for (std::size_t j = 0; j < names.size(); ++j) {
        if (!is_wanted(arguments["type"].word(), i, j)) continue;
        indices.emplace_back(i, j);
        headings += fmt::format(" {}*{}", names[i], names[j]);
      }
    }
  }

  [[nodiscard]] int count() const { return static_cast<int>(indices.size()); }

  std::vector<std::pair<std::size_t, std::size_t>> indices;  ///< of the earlier value, and of the later one
  std::string headings;                                      ///< each with a space before it

 private:
  static bool is_wanted(const std::string& type, std::size_t i, std::size_t j) {
    if (type == "full" || type == "first") return type == "full" || i == 0;
    return i == j ? type.starts_with("auto") : type.ends_with(i < j ? "upper" : "lower");
  }
};

}  // namespace mote
