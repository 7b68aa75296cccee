#include "collective/atom_editing.h"

#include <set>

#include "collective/link_editing.h"
#include "comm/directory.h"
#include "comm/ordinals.h"

namespace mote {
namespace {

template <int size>
void remove_links_to(Links<size>& links, const Particles& atoms, const Communicator& comm,
                     const std::vector<char>& is_removed) {
  if (links.total == 0) return;
  const std::vector<char> is_gone = of_members<char>(links, atoms, comm, is_removed);
  retype_links(links, atoms, comm, [&](std::size_t slot, const Link<size>& link) {
    return std::ranges::count(std::span(is_gone).subspan(slot * size, size), 0) == size ? link.type : 0;
  });
}

/// As LAMMPS on one rank: the first gap goes to the last atom, the second to the one before it, and so on.
void close_id_gaps(Particles& atoms, const Communicator& comm, const std::vector<char>& is_removed,
                   std::int64_t remaining) {
  const auto id = atoms.id.write();
  std::ranges::copy(ordinals(comm, id.span()), id.begin());
  std::vector<AtomId> gaps;
  std::vector<AtomId> fillers;
  std::vector<int> filler_rows;
  for (int i = 0; i < atoms.count(); ++i) {
    if (is_removed[i] && id[i] <= remaining) gaps.push_back(id[i]);
    if (is_removed[i] || id[i] <= remaining) continue;
    fillers.push_back(id[i]);
    filler_rows.push_back(i);
  }
  const std::int64_t moves = comm.sum(std::ssize(gaps));
  std::vector<std::int64_t> turns = ordinals(comm, fillers);
  for (std::int64_t& turn : turns) turn = moves + 1 - turn;
  const std::vector<AtomId> filled = look_up<AtomId>(comm, ordinals(comm, gaps), gaps, 1, turns);
  for (std::size_t k = 0; k < filled.size(); ++k) id[filler_rows[k]] = filled[k];
}

}  // namespace

std::vector<std::int64_t> random_places(const Communicator& comm, std::span<const AtomId> ids,
                                        const Noise& noise) {
  // A random key that is unique, since it ends with the place among the candidates.
  std::vector<std::int64_t> keys = ordinals(comm, ids);
  const std::int64_t candidates = comm.sum(std::ssize(ids));
  const double spread = 0x1p62 / static_cast<double>(candidates + 1);
  for (std::size_t k = 0; k < ids.size(); ++k) {
    keys[k] += candidates * static_cast<std::int64_t>(spread * (noise.centred(ids[k]).x + 0.5));
  }
  return ordinals(comm, keys);
}

std::vector<int> choose_at_random(const System& system, const Communicator& comm, std::vector<int> rows,
                                  std::int64_t count, const Noise& noise) {
  const auto id = system.particles.id.read();
  std::vector<AtomId> ids;
  for (const int row : rows) ids.push_back(id[row]);
  const std::vector<std::int64_t> places = random_places(comm, ids, noise);
  std::vector<int> chosen;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (places[k] <= count) chosen.push_back(rows[k]);
  }
  return chosen;
}

std::vector<int> with_their_molecules(const System& system, const Communicator& comm,
                                      const std::vector<int>& rows) {
  const auto molecule = system.required_molecule().read();
  std::set<AtomId> named;
  for (const int row : rows) named.insert(molecule[row]);
  named.erase(0);  // stands for no molecule
  std::vector<char> is_chosen = look_up<char>(comm, std::vector(named.begin(), named.end()),
                                              std::vector<char>(named.size(), 1), 1, molecule.span());
  for (const int row : rows) is_chosen[row] = 1;
  std::vector<int> all;
  for (int i = 0; i < system.particles.count(); ++i) {
    if (is_chosen[i]) all.push_back(i);
  }
  return all;
}

AtomId largest_molecule(const System& system, const Communicator& comm) {
  AtomId largest = 0;
  if (!system.molecule()) return largest;
  for (const AtomId molecule : system.molecule()->read()) largest = std::max(largest, molecule);
  return comm.max(largest);
}

void remove_atoms(System& system, const Communicator& comm, const std::vector<int>& rows, bool renumber) {
  Particles& atoms = system.particles;
  std::vector<char> is_removed(atoms.count());
  for (const int row : rows) is_removed[row] = 1;
  system.total_atoms -= comm.sum(std::ssize(rows));
  system.topology.for_each_kind([&](auto& links) { remove_links_to(links, atoms, comm, is_removed); });
  if (renumber) close_id_gaps(atoms, comm, is_removed, system.total_atoms);
  atoms.erase(rows);
}

}  // namespace mote
