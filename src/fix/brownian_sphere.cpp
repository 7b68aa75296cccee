#include "method/brownian.h"

namespace mote {
namespace {

std::vector<Keyword> brownian_sphere_keywords() {
  return {translation_friction(),
          scalar_friction("gamma_r", "that of rotation, a moment of inertia per time"),
          {"rotation_style",
           {arg::choice("style", {"geometric", "projection"}).otherwise("geometric")},
           "rotate the dipole, or move it along the tangent"}};
}

const bool brownian_sphere_registered = fix_styles().add(
    "brownian/sphere", brownian_style("Moves spheres and turns their dipoles without inertia.",
                                      BrownianAtoms::spheres, brownian_sphere_keywords()));

}  // namespace
}  // namespace mote
