#pragma once

#include <algorithm>
#include <map>
#include <string>

namespace mote {

/// Friction and noise between pairs, as a thermostat, for the composition table.
struct PairBath {
  std::string style;
  std::string target;
  std::map<int, double> frictions = {};  ///< the largest, for each type that has one
  bool is_soft = false;                  ///< its atoms come so close that they feel all of it

  void add(int type, double friction) {
    if (friction > 0) frictions[type] = std::max(frictions[type], friction);
  }

  void merge(const PairBath& other) {
    if (other.frictions.empty()) return;
    if (frictions.empty()) style = other.style;
    if (target != other.target) target += (frictions.empty() ? "" : " and ") + other.target;
    is_soft = is_soft || other.is_soft;
    for (const auto& [type, friction] : other.frictions) add(type, friction);
  }
};

}  // namespace mote
