#include "potential/lennard_jones.h"
#include "potential/shifted_force.h"

namespace mote {
namespace {

struct ShiftedForceLennardJones : WithShiftedForce<LennardJones> {
  static Syntax settings() {
    return Syntax("Lennard-Jones, with its energy and force shifted to 0 at the cutoff.", {global_cutoff()});
  }

  static constexpr auto mix = &LennardJones::mix;
};

const bool lj_smooth_linear_registered = register_pair<ShiftedForceLennardJones>("lj/smooth/linear");

}  // namespace
}  // namespace mote
