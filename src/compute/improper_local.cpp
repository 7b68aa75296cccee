#include "method/link_values.h"

namespace mote {
namespace {

const bool improper_local_registered = compute_styles().add(
    "improper/local",
    link_values_style(Typed::improper, "The angle of each improper within the group.",
                      {{.name = "chi",
                        .of = [](const LinkState& link) { return std::abs(link.torsion()); },
                        .factor = LinkMeasure::in_degrees}}));

}  // namespace
}  // namespace mote
