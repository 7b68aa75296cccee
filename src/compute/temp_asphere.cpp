#include "method/rotor_temperature.h"

namespace mote {
namespace {

const bool temp_asphere_registered = compute_styles().add(
    "temp/asphere",
    rotor_temperature_style("The temperature of ellipsoids, with their rotation.", Rotor::ellipsoid));

}  // namespace
}  // namespace mote
