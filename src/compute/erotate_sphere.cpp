#include "method/rotational_energy.h"

namespace mote {
namespace {

const bool erotate_sphere_registered = compute_styles().add(
    "erotate/sphere",
    rotational_energy_style("The energy of rotation of spheres.", Rotor::sphere, EnergyOf::group));

}  // namespace
}  // namespace mote
