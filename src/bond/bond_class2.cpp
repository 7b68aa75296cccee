#include "potential/link_shapes.h"

namespace mote {
namespace {

struct Class2Bond : BondPolynomial {
  static Syntax coefficients() {
    return Syntax("The energy K2 (r - r0)^2 + K3 (r - r0)^3 + K4 (r - r0)^4.",
                  {arg::real("r0"), arg::real("K2"), arg::real("K3"), arg::real("K4")});
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {{0, 0, c["K2"], c["K3"], c["K4"]}, c["r0"], HUGE_VAL};
  }
};

const bool bond_class2_registered = register_bond<Class2Bond>("class2");

}  // namespace
}  // namespace mote
