#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool nvt_asphere_registered = fix_styles().add(
    "nvt/asphere",
    nose_hoover_style("Like fix nvt, for ellipsoids that turn.", {.temperature = true}, Rotor::ellipsoid));

}  // namespace
}  // namespace mote
