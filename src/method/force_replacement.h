// For fixes that replace components of the force. They report the force as it was before.
#pragma once

#include "method/external_force.h"

namespace mote {

inline Syntax replacement_syntax(std::string summary) {
  const auto component = [](const char* name) { return number_or_variable(name).or_word("NULL"); };
  return Syntax(std::move(summary), {component("fx"), component("fy"), component("fz")}, {region_keyword()});
}

inline Traits replacement_traits() {
  return {.hooks = {Hook::post_force}, .acts_in_minimization = true, .replaces_forces = true};
}

MOTE_INLINE void replace_components(Vec3& force, const Vec3& axes, const Vec3& values) {
  for (int axis = 0; axis < 3; ++axis) force[axis] = axes[axis] != 0 ? values[axis] : force[axis];
}

}  // namespace mote
