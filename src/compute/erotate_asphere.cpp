#include "method/rotational_energy.h"

namespace mote {
namespace {

const bool erotate_asphere_registered = compute_styles().add(
    "erotate/asphere",
    rotational_energy_style("The energy of rotation of ellipsoids.", Rotor::ellipsoid, EnergyOf::group));

}  // namespace
}  // namespace mote
