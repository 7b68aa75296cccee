#include "potential/link_shapes.h"

namespace mote {
namespace {

struct MultiHarmonicDihedral : TorsionPolynomial {
  static Syntax coefficients() {
    return Syntax("The energy A1 + A2 cos phi + ... + A5 cos^4 phi.",
                  {arg::real("A1"), arg::real("A2"), arg::real("A3"), arg::real("A4"), arg::real("A5")});
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {{c["A1"], c["A2"], c["A3"], c["A4"], c["A5"]}};
  }
};

const bool dihedral_multi_harmonic_registered = register_dihedral<MultiHarmonicDihedral>("multi/harmonic");

}  // namespace
}  // namespace mote
