#include "method/clusters.h"

namespace mote {
namespace {

const bool aggregate_atom_registered = compute_styles().add(
    "aggregate/atom",
    cluster_style(
        JoinedBy::either,
        "The lowest ID among the atoms that bonds and steps below the cutoff connect each atom to."));

}  // namespace
}  // namespace mote
