#include "method/brownian.h"

namespace mote {
namespace {

const bool brownian_registered = fix_styles().add(
    "brownian",
    brownian_style("Moves the atoms without inertia, by their forces and the noise of a heat bath.",
                   BrownianAtoms::points, {translation_friction()}));

}  // namespace
}  // namespace mote
