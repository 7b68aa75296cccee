#include "method/body_fix.h"

namespace mote {
namespace {

Style<Fix> rigid_npt_style(std::string summary) {
  return BodyFix::style(std::move(summary), BodyMotion::Turning::split,
                        {.temperature = true, .pressure = true});
}

// rigid/npt/small is an alias.
const bool rigid_npt_registered =
    fix_styles().add("rigid/npt",
                     rigid_npt_style("Moves rigid bodies at constant temperature and pressure.")) &&
    fix_styles().add("rigid/npt/small", rigid_npt_style("The same as fix rigid/npt."));

}  // namespace
}  // namespace mote
