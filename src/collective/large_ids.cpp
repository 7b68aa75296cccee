#include "collective/large_ids.h"

#include "KOKKOS/totals.h"

namespace mote {

void require_exact_in_doubles(const AtomProperty& property, const System& system, const Communicator& comm) {
  const Field<AtomId>* const field = property.identifiers(system);
  if (!field) return;
  const Rows<const AtomId> id = system.particles.id.view();
  const Rows<const AtomId> value = field->view();
  const auto check = KOKKOS_LAMBDA(int i, FirstAtom& inexact) {
    if (::fabs(static_cast<double>(value[i])) >= first_inexact_integer) inexact.merge({id[i]});
  };
  const FirstAtom inexact = comm.merged(reduce<FirstAtom>("large IDs", system.particles.count(), check));
  if (!inexact.exists()) return;
  fail(
      "the {} of atom {} is 2^53 or more, which formulas and computes cannot tell from the next; use smaller "
      "ones, or choose atoms with the group command",
      field == &system.particles.id ? "ID" : "molecule ID", inexact.id);
}

}  // namespace mote
