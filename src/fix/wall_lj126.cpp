#include "method/potential_walls.h"

namespace mote {
namespace {

const bool wall_lj126_registered =
    fix_styles().add("wall/lj126", potential_walls_style(WallPotential::Kind::lj126));

}  // namespace
}  // namespace mote
