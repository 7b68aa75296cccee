#pragma once

#include "modify/fix.h"

namespace mote {

enum class BrownianAtoms { points, spheres, ellipsoids };

/// Dynamics without inertia. `keywords` are the style's own, with its frictions: gamma_t and gamma_r, or for
/// ellipsoids gamma_t_eigen and gamma_r_eigen.
Style<Fix> brownian_style(std::string summary, BrownianAtoms atoms, const std::vector<Keyword>& keywords);

inline Keyword scalar_friction(const char* name, const char* meaning) {
  return {name, {arg::real("G").above(0).or_variable().otherwise("1")}, meaning};
}

inline Keyword translation_friction() { return scalar_friction("gamma_t", "the friction, a mass per time"); }

}  // namespace mote
