#include "method/body_energy.h"

namespace mote {
namespace {

const bool ke_rigid_registered = compute_styles().add(
    "ke/rigid", BodyEnergy::style("The kinetic energy of the translation of a fix's bodies.",
                                  &BodyKinetics::twice_translation));

}  // namespace
}  // namespace mote
