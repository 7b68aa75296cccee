#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool nvt_registered = fix_styles().add(
    "nvt",
    nose_hoover_style("Moves the atoms at a temperature, with a Nose-Hoover chain.", {.temperature = true}));

}  // namespace
}  // namespace mote
