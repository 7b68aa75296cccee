#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool nph_sphere_registered = fix_styles().add(
    "nph/sphere",
    nose_hoover_style("Like fix nph, for spheres that spin.", {.pressure = true}, Rotor::sphere));

}  // namespace
}  // namespace mote
