#include "method/rotating_nve.h"

namespace mote {
namespace {

const bool nve_sphere_registered = fix_styles().add(
    "nve/sphere", RotatingNve::style("Moves and spins spheres by Newton's equations.", Rotor::sphere));

}  // namespace
}  // namespace mote
