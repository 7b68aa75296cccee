#include "system/groups.h"

#include <algorithm>
#include <bit>

#include "core/error.h"
#include "core/text.h"

namespace mote {

bool Groups::has(std::string_view name) const {
  return !name.empty() && std::ranges::find(names_, name) != names_.end();
}

Group Groups::find(std::string_view name) const {
  lookups.note(name);
  if (!has(name)) fail("there is no group '{}'; {}", name, suggestion(name, names()));
  return {std::string(name), GroupMask{1} << (std::ranges::find(names_, name) - names_.begin())};
}

Group Groups::find_or_add(const std::string& name) {
  if (!has(name)) {
    auto* const unused = std::ranges::find(names_, "");
    if (unused == names_.end()) {
      fail("there can be at most {} groups; free one with 'group ID delete'", names_.size());
    }
    *unused = name;
  }
  return find(name);
}

void Groups::remove(const Group& group) { names_.at(std::countr_zero(group.bit)).clear(); }

std::vector<std::string> Groups::names() const {
  std::vector<std::string> used(names_.begin(), names_.end());
  std::erase(used, "");
  return used;
}

}  // namespace mote
