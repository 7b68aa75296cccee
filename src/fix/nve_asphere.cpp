#include "method/rotating_nve.h"

namespace mote {
namespace {

const bool nve_asphere_registered = fix_styles().add(
    "nve/asphere",
    RotatingNve::style("Moves and turns ellipsoids by Newton's and Euler's equations.", Rotor::ellipsoid));

}  // namespace
}  // namespace mote
