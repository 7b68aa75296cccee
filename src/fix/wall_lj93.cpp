#include "method/potential_walls.h"

namespace mote {
namespace {

const bool wall_lj93_registered =
    fix_styles().add("wall/lj93", potential_walls_style(WallPotential::Kind::lj93));

}  // namespace
}  // namespace mote
