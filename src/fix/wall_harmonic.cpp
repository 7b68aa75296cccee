#include "method/potential_walls.h"

namespace mote {
namespace {

const bool wall_harmonic_registered =
    fix_styles().add("wall/harmonic", potential_walls_style(WallPotential::Kind::harmonic));

}  // namespace
}  // namespace mote
