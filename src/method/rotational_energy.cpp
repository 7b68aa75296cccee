#include "method/rotational_energy.h"

#include "collective/group_sums.h"
#include "method/rotating_atoms.h"
#include "method/spin_terms.h"

namespace mote {
namespace {

class RotationalEnergy final : public Compute {
 public:
  RotationalEnergy(const Identity& identity, const Arguments& /*arguments*/, const Context& context,
                   Rotor kind, EnergyOf whom)
      : Compute(identity, context.system), system_(context.system), comm_(context.comm) {
    require_rotors(system_, kind, "compute " + identity.style);
    set_offer(whom == EnergyOf::each_atom ? Offer{.atom_columns = 0}
                                          : Offer{.scalar = true, .scalar_is_extensive = true});
  }

  double evaluate_scalar() override {
    const SpinTerms terms(system_);
    const auto add = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(terms.energy(i)); };
    return sum_over<1>(system_, comm_, group(), add).value(0);
  }

  void evaluate_per_atom(AtomTable& table) override {
    const SpinTerms terms(system_);
    const AtomRows out = table.zeroed(system_.particles.count(), 1);
    for_each_in(system_.particles, group(), "erotate", KOKKOS_LAMBDA(int i) { out(i, 0) = terms.energy(i); });
  }

 private:
  System& system_;
  const Communicator& comm_;
};

}  // namespace

Style<Compute> rotational_energy_style(std::string summary, Rotor kind, EnergyOf whom) {
  return Style<Compute>::variant_of<RotationalEnergy>(Syntax(std::move(summary)), kind, whom);
}

}  // namespace mote
