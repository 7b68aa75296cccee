// What balance and fix balance share. Subdomains are always equal, so both only check their arguments.
#pragma once

#include "comm/communicator.h"
#include "core/log.h"
#include "deck/syntax.h"

namespace mote {

inline std::vector<Keyword> balancing_keywords() {
  const Parameter factor = arg::real("factor").above(0);
  return {{"shift", {arg::word("axes"), arg::integer("iterations").at_least(0), arg::real("goal")}},
          {"rcb"},
          {"weight group", {arg::integer("N").at_least(1), arg::word("group weight").repeated()}},
          {"weight neigh", {factor}},
          {"weight time", {factor}},
          {"weight var", {arg::id("name")}},
          {"weight store", {arg::id("name")}, "stores nothing, and warns of that"},
          {"sort", {arg::yes_no()}},
          {"out", {arg::word("file")}, "writes nothing, and warns of that"}};
}

inline void warn_of_balancing_output(const Arguments& arguments, Log& log) {
  for (const char* keyword : {"weight store", "out"}) {
    if (arguments.given(keyword))
      log.warn("subdomains are not balanced, so '{} {}' gets no values", keyword, arguments[keyword].word());
  }
}

/// How evenly the ranks share the atoms.
struct AtomLoad {
  double most;
  double imbalance;  ///< that number, divided by the mean

  static AtomLoad of(int owned, const Communicator& comm) {
    const auto most = static_cast<double>(comm.max(owned));
    const auto total = static_cast<double>(comm.sum(std::int64_t{owned}));
    return {most, total > 0 ? most * comm.size() / total : 1};
  }
};

}  // namespace mote
