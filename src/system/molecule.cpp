#include "system/molecule.h"

#include <algorithm>

#include "core/text.h"

namespace mote {

void Molecule::Atom::keep(State& state) {
  state("x", x);
  state("dipole", dipole);
  state("type", type);
  state("molecule", molecule);
  state("charge", charge);
  state("radius", radius);
  state("mass", mass);
}

void Molecule::Link::keep(State& state) {
  state("kind", kind);
  state("type", type);
  state("atoms", atoms);
  state.require(std::ranges::count(link_kinds, kind) > 0, "kind");
}

AtomId Molecule::molecule_ids() const { return std::ranges::max(atoms, {}, &Atom::molecule).molecule; }

void Molecule::keep(State& state) {
  state("atoms", atoms);
  state("links", links);
  state("mass", whole.mass);
  state("centre", whole.centre);
  state("inertia", whole.inertia);
  const auto is_atom = [&](int index) { return index >= 0 && index < std::ssize(atoms); };
  state.require(!atoms.empty() &&
                    std::ranges::all_of(
                        links, [&](const Link& link) { return std::ranges::all_of(link.atoms, is_atom); }),
                "links");
}

void MoleculeTemplates::add(const std::string& id, std::vector<Molecule> molecules) {
  if (!templates_.emplace(id, std::move(molecules)).second)
    fail("molecule template {} already exists; choose another ID", id);
}

const std::vector<Molecule>& MoleculeTemplates::find(const std::string& id) const {
  if (const auto found = templates_.find(id); found != templates_.end()) return found->second;
  std::vector<std::string> ids;
  for (const auto& [known, molecules] : templates_) ids.push_back(known);
  fail("there is no molecule template '{}'; {}", id,
       suggestion(id, ids, "define it with the molecule command"));
}

}  // namespace mote
