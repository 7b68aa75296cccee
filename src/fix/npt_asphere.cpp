#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool npt_asphere_registered = fix_styles().add(
    "npt/asphere", nose_hoover_style("Like fix npt, for ellipsoids that turn.",
                                     {.temperature = true, .pressure = true}, Rotor::ellipsoid));

}  // namespace
}  // namespace mote
