#include "method/link_values.h"

namespace mote {
namespace {

const bool dihedral_local_registered = compute_styles().add(
    "dihedral/local", link_values_style(Typed::dihedral, "The angle of each dihedral within the group.",
                                        {{.name = "phi",
                                          .of = [](const LinkState& link) { return link.torsion(); },
                                          .factor = LinkMeasure::in_degrees}}));

}  // namespace
}  // namespace mote
