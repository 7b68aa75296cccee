#include "method/force_terms.h"
#include "modify/compute.h"
#include "system/selection.h"

namespace mote {
namespace {

class AtomPotentialEnergy final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("Each atom's share of the potential energy, or of the parts that the keywords name.", {},
                  ForceTerms::keywords());
  }

  AtomPotentialEnergy(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system), atoms_(context.system.particles), terms_(arguments, context) {
    set_offer({.atom_columns = 0});
  }

  void evaluate_per_atom(AtomTable& table) override {
    const Rows<const AtomTally> tallies = terms_.of_atoms();
    const AtomRows out = table.zeroed(atoms_.count(), 1);
    for_each_in(
        atoms_, group(), "pe/atom", KOKKOS_LAMBDA(int i) { out(i, 0) = tallies[i][0] + tallies[i][7]; });
  }

 private:
  const Particles& atoms_;
  ForceTerms terms_;
};

const bool pe_atom_registered = register_compute<AtomPotentialEnergy>("pe/atom");

}  // namespace
}  // namespace mote
