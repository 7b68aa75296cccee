#include "method/body_fix.h"

namespace mote {
namespace {

Style<Fix> rigid_nvt_style(std::string summary) {
  return BodyFix::style(std::move(summary), BodyMotion::Turning::split, {.temperature = true});
}

// rigid/nvt/small is an alias.
const bool rigid_nvt_registered =
    fix_styles().add("rigid/nvt",
                     rigid_nvt_style("Moves rigid bodies at constant temperature, by Nose-Hoover chains.")) &&
    fix_styles().add("rigid/nvt/small", rigid_nvt_style("The same as fix rigid/nvt."));

}  // namespace
}  // namespace mote
