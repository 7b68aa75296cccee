#include "method/body_energy.h"

namespace mote {
namespace {

const bool erotate_rigid_registered = compute_styles().add(
    "erotate/rigid", BodyEnergy::style("The kinetic energy of the rotation of a fix's bodies.",
                                       &BodyKinetics::twice_rotation));

}  // namespace
}  // namespace mote
