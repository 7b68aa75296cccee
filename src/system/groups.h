#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/lookup_log.h"
#include "core/state.h"

namespace mote {

/// A group is one bit of each atom's mask.
struct Group {
  std::string name;
  GroupMask bit = 0;
};

class Groups {
 public:
  LookupLog lookups;

  static constexpr GroupMask all = 1;

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] Group find(std::string_view name) const;
  Group find_or_add(const std::string& name);
  void remove(const Group& group);
  [[nodiscard]] std::vector<std::string> names() const;

  void keep(State& state) { state("", names_); }

 private:
  std::array<std::string, 64> names_{"all"};
};

}  // namespace mote
