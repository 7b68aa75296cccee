#include "method/potential_walls.h"

namespace mote {
namespace {

const bool wall_lj1043_registered =
    fix_styles().add("wall/lj1043", potential_walls_style(WallPotential::Kind::lj1043));

}  // namespace
}  // namespace mote
