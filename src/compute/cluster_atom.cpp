#include "method/clusters.h"

namespace mote {
namespace {

const bool cluster_atom_registered = compute_styles().add(
    "cluster/atom",
    cluster_style(JoinedBy::distance,
                  "The lowest ID among the atoms that steps below the cutoff connect each atom to."));

}  // namespace
}  // namespace mote
