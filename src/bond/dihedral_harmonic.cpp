#include "potential/link_shapes.h"

namespace mote {
namespace {

struct HarmonicDihedral : PeriodicTorsion {
  static Syntax coefficients() {
    return Syntax("The energy K [1 + d cos(n phi)].",
                  {arg::real("K"), sign_parameter("d"), multiplicity_parameter()});
  }

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["K"], c["K"] * sign_of(c, "d"), 0, c["n"]};
  }
};

const bool dihedral_harmonic_registered = register_dihedral<HarmonicDihedral>("harmonic");

}  // namespace
}  // namespace mote
