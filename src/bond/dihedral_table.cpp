#include "potential/link_table.h"

namespace mote {
namespace {

struct TabulatedDihedral : LinkTable {
  static Syntax coefficients() { return syntax("angles"); }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    const Sloped<Real> energy = at(Direction<Real>{cosine, sine}.positive_angle(), p);
    return {energy.value, energy.slope};
  }
};

const bool dihedral_table_registered = register_dihedral<TabulatedDihedral, TabulatedLinks>("table");

}  // namespace
}  // namespace mote
