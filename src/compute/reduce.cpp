#include "method/reduction.h"

namespace mote {
namespace {

const bool reduce_registered = compute_styles().add("reduce", reduction_style(ReducedAtoms::of_group));

}  // namespace
}  // namespace mote
