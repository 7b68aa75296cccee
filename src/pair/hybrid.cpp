#include "potential/hybrid_pair.h"

namespace mote {
namespace {

const bool hybrid_registered = pair_styles().add(
    "hybrid", hybrid_pair_style("Several styles, one for each pair of types.", EarlierStyles::replaced));

}  // namespace
}  // namespace mote
