#include "method/rotating_atoms.h"

#include "KOKKOS/totals.h"
#include "system/selection.h"

namespace mote {

void require_sizes(const System& system, const Communicator& comm, const Identity& user) {
  const Rotors rotors(system);
  const Rows<const AtomId> id = system.particles.id.view();
  const auto check = KOKKOS_LAMBDA(int i, FirstAtom& point) {
    point.merge({rotors.has_size(i) ? 0 : id[i]});
  };
  const FirstAtom point = comm.merged(reduce_in<FirstAtom>(system, user.group.bit, "check sizes", check));
  if (!point.exists()) return;
  fail(
      "{} acts on rotation, but atom {} is a point particle; give it a size with 'set ... {}', or leave it "
      "out "
      "of the group",
      user.label(), point.id, system.style.sphere ? "diameter D" : "shape A B C");
}

}  // namespace mote
