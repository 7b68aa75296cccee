#include "potential/lennard_jones.h"

namespace mote {
namespace {

const bool lj_cut_registered = register_pair<LennardJones>("lj/cut");

}  // namespace
}  // namespace mote
