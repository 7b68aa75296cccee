#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool nph_asphere_registered = fix_styles().add(
    "nph/asphere",
    nose_hoover_style("Like fix nph, for ellipsoids that turn.", {.pressure = true}, Rotor::ellipsoid));

}  // namespace
}  // namespace mote
