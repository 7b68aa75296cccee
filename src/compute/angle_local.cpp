#include "method/link_values.h"

namespace mote {
namespace {

double angle_between_arms(const LinkState& angle) {
  return std::atan2(norm(cross(angle.arms[0], angle.arms[1])), dot(angle.arms[0], angle.arms[1]) + 0.0);
}

const bool angle_local_registered = compute_styles().add(
    "angle/local",
    link_values_style(
        Typed::angle, "Values for each angle within the group.",
        {{.name = "theta", .of = angle_between_arms, .factor = LinkMeasure::in_degrees},
         {"eng", [](const LinkState& angle) { return angle.energy; }, LinkMeasure::Needs::forces}}));

}  // namespace
}  // namespace mote
