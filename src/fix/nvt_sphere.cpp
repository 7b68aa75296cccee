#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool nvt_sphere_registered = fix_styles().add(
    "nvt/sphere",
    nose_hoover_style("Like fix nvt, for spheres that spin.", {.temperature = true}, Rotor::sphere));

}  // namespace
}  // namespace mote
