#include "potential/hybrid_pair.h"

namespace mote {
namespace {

const bool hybrid_scaled_registered = pair_styles().add(
    "hybrid/scaled",
    hybrid_pair_style("Several styles, which add up on a pair of types, each times a factor.",
                      EarlierStyles::kept, PartFactors::given));

}  // namespace
}  // namespace mote
