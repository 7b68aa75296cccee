#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool npt_sphere_registered =
    fix_styles().add("npt/sphere", nose_hoover_style("Like fix npt, for spheres that spin.",
                                                     {.temperature = true, .pressure = true}, Rotor::sphere));

}  // namespace
}  // namespace mote
