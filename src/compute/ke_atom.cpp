#include "modify/compute.h"
#include "system/selection.h"

namespace mote {
namespace {

class AtomKineticEnergy final : public Compute {
 public:
  static Syntax syntax() { return Syntax("The kinetic energy of each atom."); }

  AtomKineticEnergy(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Compute(identity, context.system), system_(context.system) {
    set_offer({.atom_columns = 0});
  }

  void evaluate_per_atom(AtomTable& table) override {
    system_.assign_masses();
    const AtomRows out = table.zeroed(system_.particles.count(), 1);
    const Rows<const Vec3> v = system_.particles.v.view();
    const Rows<const double> mass = system_.particles.mass.view();
    const double half = 0.5 * system_.units.energy_per_mv2;
    for_each_in(
        system_.particles, group(), "ke/atom",
        KOKKOS_LAMBDA(int i) { out(i, 0) = half * mass[i] * squared(v[i]); });
  }

 private:
  System& system_;
};

const bool ke_atom_registered = register_compute<AtomKineticEnergy>("ke/atom");

}  // namespace
}  // namespace mote
