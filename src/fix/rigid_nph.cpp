#include "method/body_fix.h"

namespace mote {
namespace {

Style<Fix> rigid_nph_style(std::string summary) {
  return BodyFix::style(std::move(summary), BodyMotion::Turning::split, {.pressure = true});
}

// rigid/nph/small is an alias.
const bool rigid_nph_registered =
    fix_styles().add("rigid/nph", rigid_nph_style("Moves rigid bodies at constant pressure.")) &&
    fix_styles().add("rigid/nph/small", rigid_nph_style("The same as fix rigid/nph."));

}  // namespace
}  // namespace mote
