#include "force/specials.h"

#include <algorithm>
#include <numeric>

#include "comm/directory.h"

namespace mote {
namespace {

/// One row of partner IDs for each atom, as wide as its bond slots; 0 for an unused slot.
std::vector<AtomId> bond_partners(const System& system) {
  const auto id = system.particles.id.read();
  const auto bonds = system.topology.bonds.field.read();
  const int width = system.topology.bonds.field.width();
  std::vector<AtomId> partners(bonds.span().size());
  for (std::size_t slot = 0; slot < partners.size(); ++slot) {
    partners[slot] = bonds[slot].atoms[bonds[slot].atoms[0] == id[slot / width] ? 1 : 0];
  }
  return partners;
}

/// A breadth-first search from all atoms at once. With `all_ways`, a neighbour in a ring is found once for
/// each number of bonds that leads to it.
std::vector<std::vector<Special>> neighbors_by_bonds(const System& system, const Communicator& comm,
                                                     int deepest, bool all_ways) {
  const auto id = system.particles.id.read();
  const int width = system.topology.bonds.field.width();
  const std::vector<AtomId> own_partners = bond_partners(system);

  std::vector<std::vector<Special>> found(system.particles.count());
  std::vector<AtomId> frontier(id.begin(), id.end());
  std::vector<int> origin(frontier.size());
  std::iota(origin.begin(), origin.end(), 0);
  for (int level = 1; level <= deepest; ++level) {
    const std::vector<AtomId> partners =
        level == 1 ? own_partners : look_up<AtomId>(comm, id.span(), own_partners, width, frontier);
    const std::vector<int> asked_by = std::exchange(origin, {});
    frontier.clear();
    for (std::size_t slot = 0; slot < partners.size(); ++slot) {
      const int row = asked_by[slot / width];
      const AtomId partner = partners[slot];
      const auto is_known = [&](Special known) {
        return known.id() == partner && (!all_ways || known.level() == level);
      };
      if (partner == 0 || partner == id[row] || std::ranges::any_of(found[row], is_known)) continue;
      found[row].push_back(Special::of(partner, level));
      frontier.push_back(partner);
      origin.push_back(row);
    }
  }
  return found;
}

/// Adds the atoms that stand two or three places from each atom in its links, with that distance.
template <int size>
void add_spanned(const Links<size>& links, const Particles& atoms,
                 std::vector<std::vector<Special>>& spanned) {
  const auto id = atoms.id.read();
  const auto slots = links.field.read();
  for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
    if (slots[slot].type == 0) continue;
    const std::size_t row = slot / links.field.width();
    const auto& members = slots[slot].atoms;
    const auto own = static_cast<int>(std::ranges::find(members, id[row]) - members.begin());
    for (int k = 0; k < size; ++k) {
      if (std::abs(k - own) > 1) spanned[row].push_back(Special::of(members[k], std::abs(k - own)));
    }
  }
}

/// Of the ways to a neighbour that have the angle or dihedral which is asked for, the shortest stays.
void keep_spanned(const System& system, const SpecialWeights& weights,
                  std::vector<std::vector<Special>>& found) {
  std::vector<std::vector<Special>> spanned(found.size());
  add_spanned(system.topology.angles, system.particles, spanned);
  add_spanned(system.topology.dihedrals, system.particles, spanned);
  const std::array needs_link{false, false, weights.need_angle, weights.need_dihedral};
  for (std::size_t row = 0; row < found.size(); ++row) {
    for (const Special special : std::exchange(found[row], {})) {
      if (needs_link[special.level()] &&
          std::ranges::count(spanned[row], special.bits, &Special::bits) == 0) {
        continue;
      }
      if (std::ranges::count(found[row], special.id(), &Special::id) == 0) found[row].push_back(special);
    }
  }
}

}  // namespace

void find_specials(System& system, const Communicator& comm, const SpecialWeights& weights) {
  Field<Special>& field = system.topology.specials;
  field.set_width(0);
  int deepest = 3;
  while (deepest > 0 && !weights.changes(deepest)) --deepest;
  if (deepest == 0 || system.topology.bonds.total == 0) return;

  std::vector<std::vector<Special>> found = neighbors_by_bonds(system, comm, deepest, weights.need_angle);
  if (weights.need_angle || weights.need_dihedral) keep_spanned(system, weights, found);
  std::size_t longest = 0;
  for (std::vector<Special>& row : found) {
    std::erase_if(row, [&](Special special) { return !weights.changes(special.level()); });
    longest = std::max(longest, row.size());
  }
  field.set_width(static_cast<int>(comm.max(static_cast<std::int64_t>(longest))));
  const auto specials = field.write();
  for (std::size_t row = 0; row < found.size(); ++row) {
    std::ranges::copy(found[row], specials.span().subspan(row * field.width()).begin());
  }
}

}  // namespace mote
