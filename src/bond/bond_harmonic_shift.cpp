#include "potential/link_shapes.h"

namespace mote {
namespace {

struct ShiftedHarmonicBond : BondPolynomial {
  static Syntax coefficients() {
    return Syntax("A spring whose energy is -Umin at r0, and 0 at rc.",
                  {arg::real("Umin"), arg::real("r0"), arg::real("rc")});
  }

  static Parameters<double> parameters(const Coefficients& c) { return shifted_spring(c, HUGE_VAL); }
};

const bool bond_harmonic_shift_registered = register_bond<ShiftedHarmonicBond>("harmonic/shift");

}  // namespace
}  // namespace mote
