#include "potential/morse.h"
#include "potential/shifted_force.h"

namespace mote {
namespace {

struct ShiftedForceMorse : WithShiftedForce<Morse> {
  static Syntax settings() {
    return Syntax("Morse, with its energy and force shifted to 0 at the cutoff. It has no mixing rule.",
                  {global_cutoff()});
  }

  static constexpr bool needs_doubles = true;
};

const bool morse_smooth_linear_registered = register_pair<ShiftedForceMorse>("morse/smooth/linear");

}  // namespace
}  // namespace mote
