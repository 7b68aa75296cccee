#include "method/clusters.h"

namespace mote {
namespace {

const bool fragment_atom_registered = compute_styles().add(
    "fragment/atom",
    cluster_style(JoinedBy::bonds, "The lowest ID among the atoms that bonds connect each atom to."));

}  // namespace
}  // namespace mote
