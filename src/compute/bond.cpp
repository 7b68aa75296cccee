#include "method/link_energies.h"

namespace mote {
namespace {

const bool bond_energies_registered = compute_styles().add("bond", link_energies_style(Typed::bond));

}  // namespace
}  // namespace mote
