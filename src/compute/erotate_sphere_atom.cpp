#include "method/rotational_energy.h"

namespace mote {
namespace {

const bool erotate_sphere_atom_registered = compute_styles().add(
    "erotate/sphere/atom", rotational_energy_style("The energy of rotation of each of the spheres.",
                                                   Rotor::sphere, EnergyOf::each_atom));

}  // namespace
}  // namespace mote
