#include "potential/link_shapes.h"

namespace mote {
namespace {

struct CharmmDihedral : PeriodicTorsion {
  static Syntax coefficients() {
    return Syntax("The energy K [1 + cos(n phi - d)].",
                  {arg::real("K"), multiplicity_parameter(), arg::integer("d").means("in degrees"),
                   arg::real("weight").at_least(0).at_most(1).means("of the 1-4 pair; only 0 can be run")});
  }

  static Parameters<double> parameters(const Coefficients& c) {
    if (c["weight"] != 0) {
      fail(
          "a weight of {:g} in dihedral_style charmm needs the 1-4 coefficients of a pair style lj/charmm, "
          "which mote lacks; make it 0, and weight the 1-4 pairs with special_bonds",
          c["weight"]);
    }
    return with_phase(c["K"], c["n"], c["d"]);
  }
};

const bool dihedral_charmm_registered = register_dihedral<CharmmDihedral>("charmm");

}  // namespace
}  // namespace mote
