#include "method/rotor_temperature.h"

namespace mote {
namespace {

const bool temp_sphere_registered = compute_styles().add(
    "temp/sphere",
    rotor_temperature_style("The temperature of spheres, with their rotation.", Rotor::sphere));

}  // namespace
}  // namespace mote
