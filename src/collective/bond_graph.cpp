#include "collective/bond_graph.h"

#include "comm/directory.h"

namespace mote {

void BondGraph::fetch(const std::vector<AtomId>& atoms) {
  std::vector<AtomId> wanted;
  for (const AtomId atom : atoms) {
    if (partners_.try_emplace(atom).second) wanted.push_back(atom);
  }
  const Field<Link<2>>& field = system_.topology.bonds.field;
  const std::vector<Link<2>> bonds =
      look_up<Link<2>>(comm_, system_.particles.id.read().span(), field.read().span(), field.width(), wanted);
  for (std::size_t slot = 0; slot < bonds.size(); ++slot) {
    const AtomId atom = wanted[slot / field.width()];
    const Link<2>& bond = bonds[slot];
    if (bond.exists()) partners_[atom].push_back({bond.atoms[bond.atoms[0] == atom ? 1 : 0], bond.type});
  }
}

void BondGraph::widen() {
  std::vector<AtomId> next;
  for (const auto& [atom, partners] : partners_) {
    for (const Partner& partner : partners) next.push_back(partner.id);
  }
  fetch(next);
}

}  // namespace mote
