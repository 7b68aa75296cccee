#include "potential/hybrid_pair.h"

namespace mote {
namespace {

const bool hybrid_overlay_registered = pair_styles().add(
    "hybrid/overlay",
    hybrid_pair_style("Several styles, which add up on a pair of types.", EarlierStyles::kept));

}  // namespace
}  // namespace mote
