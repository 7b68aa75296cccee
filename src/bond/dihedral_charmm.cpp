#include "force/end_pairs.h"
#include "potential/link_shapes.h"

namespace mote {
namespace {

struct CharmmDihedral : PeriodicTorsion {
  static Syntax coefficients() {
    return Syntax(
        "The energy K [1 + cos(n phi - d)].",
        {arg::real("K"), multiplicity_parameter(), arg::integer("d").means("in degrees"),
         arg::real("weight").at_least(0).at_most(1).means("of the 1-4 pair, from a pair style lj/charmm")});
  }

  static Parameters<double> parameters(const Coefficients& c) { return with_phase(c["K"], c["n"], c["d"]); }
};

template <class Formula, Typed kind>
class WeightedDihedralStyle final : public BondedPotential<Formula, kind>, public WeightedDihedrals {
 public:
  using BondedPotential<Formula, kind>::BondedPotential;

  [[nodiscard]] double end_weight(int type) const override { return this->coefficients_of(type)["weight"]; }
};

const bool dihedral_charmm_registered = register_dihedral<CharmmDihedral, WeightedDihedralStyle>("charmm");

}  // namespace
}  // namespace mote
