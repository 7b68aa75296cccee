#include "method/rotating_atoms.h"

#include "KOKKOS/totals.h"
#include "system/selection.h"

namespace mote {

void require_sizes(const System& system, const Communicator& comm, const Identity& user) {
  const Rotors rotors(system);
  const Rows<const AtomId> id = system.particles.id.view();
  const Rows<const GroupMask> groups = system.particles.groups.view();
  const GroupMask sites = system.sites();
  const auto check = KOKKOS_LAMBDA(int i, FirstAtom& point) {
    point.merge({rotors.has_size(i) || (groups[i] & sites) != 0 ? 0 : id[i]});
  };
  const FirstAtom point = comm.merged(reduce_in<FirstAtom>(system, user.group.bit, "check sizes", check));
  if (!point.exists()) return;
  fail(
      "{} acts on rotation, but atom {} is a point particle; give it a size with 'set ... {}', or leave it "
      "out "
      "of the group",
      user.label(), point.id, system.style.sphere ? "diameter D" : "shape A B C");
}

void warn_of_resting_dipoles(const System& system, const Communicator& comm, const Identity& user,
                             std::string_view keyword, Log& log) {
  if (!system.dipole()) return;
  const Rows<const Vec3> dipole = system.dipole()->view();
  const Rows<const AtomId> id = system.particles.id.view();
  const auto check = KOKKOS_LAMBDA(int i, FirstAtom& polar) {
    polar.merge({squared(dipole[i]) > 0 ? id[i] : 0});
  };
  const FirstAtom polar = comm.merged(reduce_in<FirstAtom>(system, user.group.bit, "check dipoles", check));
  if (!polar.exists()) return;
  log.warn("{} turns ellipsoids but not their dipoles, such as that of atom {}; add '{}' to it", user.label(),
           polar.id, keyword);
}

}  // namespace mote
