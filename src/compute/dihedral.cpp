#include "method/link_energies.h"

namespace mote {
namespace {

const bool dihedral_energies_registered =
    compute_styles().add("dihedral", link_energies_style(Typed::dihedral));

}  // namespace
}  // namespace mote
