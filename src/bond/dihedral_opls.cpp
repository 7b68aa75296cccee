#include "potential/link_shapes.h"

namespace mote {
namespace {

struct OplsDihedral : TorsionPolynomial {
  static Syntax coefficients() {
    return Syntax(
        "The energy [K1 (1 + cos phi) + K2 (1 - cos 2 phi) + K3 (1 + cos 3 phi) + K4 (1 - cos 4 phi)] / 2.",
        {arg::real("K1"), arg::real("K2"), arg::real("K3"), arg::real("K4")});
  }

  /// With cos(n phi) written out in powers of cos phi.
  static Parameters<double> parameters(const Coefficients& c) {
    return {{c["K1"] / 2 + c["K2"] + c["K3"] / 2, (c["K1"] - 3 * c["K3"]) / 2, 4 * c["K4"] - c["K2"],
             2 * c["K3"], -4 * c["K4"]}};
  }
};

const bool dihedral_opls_registered = register_dihedral<OplsDihedral>("opls");

}  // namespace
}  // namespace mote
