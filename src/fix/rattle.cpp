#include "method/shake.h"

namespace mote {
namespace {

const bool rattle_registered = fix_styles().add(
    "rattle", constraint_style("Like shake, and also removes the velocities along the held distances.",
                               Corrected::positions_and_velocities));

}  // namespace
}  // namespace mote
