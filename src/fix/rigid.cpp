#include "method/body_fix.h"

namespace mote {
namespace {

Style<Fix> rigid_style(std::string summary) {
  return BodyFix::style(std::move(summary), BodyMotion::Turning::extrapolated);
}

// rigid/small is an alias.
const bool rigid_registered =
    fix_styles().add("rigid", rigid_style("Moves sets of atoms as rigid bodies.")) &&
    fix_styles().add("rigid/small", rigid_style("The same as fix rigid."));

}  // namespace
}  // namespace mote
