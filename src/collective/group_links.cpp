#include "collective/group_links.h"

#include <algorithm>

#include "comm/directory.h"

namespace mote {
namespace {

struct LinkedAtom {
  std::array<double, 3> x;
  GroupMask groups;

  [[nodiscard]] Vec3 position() const { return {x[0], x[1], x[2]}; }
};

std::vector<LinkedAtom> look_up_linked(const System& system, const Communicator& comm,
                                       std::span<const AtomId> wanted) {
  const auto x = system.particles.x.read();
  const auto groups = system.particles.groups.read();
  std::vector<LinkedAtom> own;
  for (int i = 0; i < system.particles.count(); ++i) {
    const Vec3 wrapped = system.box.wrapped(x[i]);
    own.push_back({{wrapped.x, wrapped.y, wrapped.z}, groups[i]});
  }
  return look_up<LinkedAtom>(comm, system.particles.id.read().span(), own, 1, wanted);
}

/// Each atom is taken at the image nearest to its neighbour in the link, as for the forces.
std::array<Vec3, 3> arms_between(std::span<const LinkedAtom> atoms, const Box& box) {
  const auto step = [&](int from, int to) {
    const Vec3 separation = atoms[to].position() - atoms[from].position();
    return separation - box.shift(box.periods_in(separation));
  };
  std::array<Vec3, 3> arms{step(1, 0)};
  if (atoms.size() > 2) arms[1] = step(1, 2);
  if (atoms.size() > 3) arms[2] = arms[1] + step(2, 3);
  return arms;
}

}  // namespace

std::vector<GroupLink> links_within(const System& system, const Communicator& comm, Typed kind,
                                    GroupMask group) {
  std::vector<AtomId> ids;
  std::vector<int> types;
  system.topology.for_each_kind([&]<int size>(const Links<size>& links) {
    if (links.kind != kind) return;
    links.for_each_kept(system.particles, [&](int /*row*/, const Link<size>& link) {
      ids.insert(ids.end(), link.atoms.begin(), link.atoms.end());
      types.push_back(static_cast<int>(link.type));
    });
  });

  const std::vector<LinkedAtom> atoms = look_up_linked(system, comm, ids);
  const auto is_member = [&](const LinkedAtom& atom) { return (atom.groups & group) != 0; };
  const std::size_t size = atoms_in(kind);
  std::vector<GroupLink> found;
  for (std::size_t k = 0; k < types.size(); ++k) {
    const auto own = std::span(atoms).subspan(k * size, size);
    if (types[k] == 0 || !std::ranges::all_of(own, is_member)) continue;
    found.push_back({{}, types[k], arms_between(own, system.box)});
    std::copy_n(&ids[k * size], size, found.back().atoms.begin());
  }
  std::ranges::sort(found, {}, [](const GroupLink& link) { return std::tie(link.atoms, link.type); });
  return found;
}

void require_links(const System& system, Typed kind, std::string_view subject) {
  if (system.style.has(kind)) return;
  fail("{} needs {}s, and atom_style {} has none; put {} first", subject, name_of(kind), system.style.name,
       AtomStyle::those_with(kind));
}

}  // namespace mote
