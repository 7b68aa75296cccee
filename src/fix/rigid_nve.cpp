#include "method/body_fix.h"

namespace mote {
namespace {

Style<Fix> rigid_nve_style(std::string summary) {
  return BodyFix::style(std::move(summary), BodyMotion::Turning::split);
}

// rigid/nve/small is an alias.
const bool rigid_nve_registered =
    fix_styles().add(
        "rigid/nve",
        rigid_nve_style("Moves sets of atoms as rigid bodies, with a symplectic step for their rotation.")) &&
    fix_styles().add("rigid/nve/small", rigid_nve_style("The same as fix rigid/nve."));

}  // namespace
}  // namespace mote
