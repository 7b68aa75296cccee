#include "method/reduction.h"

namespace mote {
namespace {

const bool reduce_region_registered =
    compute_styles().add("reduce/region", reduction_style(ReducedAtoms::in_region));

}  // namespace
}  // namespace mote
