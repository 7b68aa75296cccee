#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool nph_registered = fix_styles().add(
    "nph", nose_hoover_style("Moves the atoms and the box at a pressure, without a thermostat on the atoms.",
                             {.pressure = true}));

}  // namespace
}  // namespace mote
