#include "method/shake.h"

namespace mote {
namespace {

const bool shake_registered = fix_styles().add(
    "shake",
    constraint_style("Holds bonds and angles rigid, by forces that give the next positions the right "
                     "distances. The scalar is the energy of the springs that stand in for them in a "
                     "minimization.",
                     Corrected::positions));

}  // namespace
}  // namespace mote
