#include "potential/link_shapes.h"

namespace mote {
namespace {

struct CutHarmonicBond : BondPolynomial {
  static Syntax coefficients() {
    return Syntax("A spring whose energy is -Umin at r0, and 0 from rc on.",
                  {arg::real("Umin"), arg::real("r0"), arg::real("rc")});
  }

  static Parameters<double> parameters(const Coefficients& c) { return shifted_spring(c, c["rc"]); }
};

const bool bond_harmonic_shift_cut_registered = register_bond<CutHarmonicBond>("harmonic/shift/cut");

}  // namespace
}  // namespace mote
