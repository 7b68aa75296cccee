#include "collective/insertion.h"

#include "collective/atom_editing.h"
#include "collective/group_sums.h"
#include "collective/link_editing.h"

namespace mote {
namespace {

/// The rows of this rank's new atoms.
struct NewRows {
  const Molecule& molecule;
  std::span<const Placement> copies;
  int first_row;
  std::int64_t copies_before;  ///< on lower ranks

  /// Sets a field, if the atoms have it, to value(atom, copy, number of the copy).
  template <class T, class Value>
  void fill(Field<T>* field, const Value& value) const {
    if (!field) return;
    const auto rows = field->write_from(first_row);
    std::size_t row = 0;
    for (std::int64_t k = 0; k < std::ssize(copies); ++k) {
      for (const Molecule::Atom& atom : molecule.atoms)
        rows[row++] = value(atom, copies[k], copies_before + k);
    }
  }
};

void set_places(const System& system, const NewRows& rows) {
  const auto id = system.particles.id.write_from(rows.first_row);
  const auto x = system.particles.x.write_from(rows.first_row);
  const auto image = system.particles.image.write_from(rows.first_row);
  const std::size_t size = rows.molecule.atoms.size();
  for (std::size_t k = 0; k < x.span().size(); ++k) {
    x[k] = rows.copies[k / size].place_of(rows.molecule.atoms[k % size]);
    // A lattice may have a point just outside, which is wrapped later like any other atom.
    if (size == 1 && !system.clock.running) continue;
    system.box.require_near(x[k], id[k]);
    if (system.clock.running) x[k] = system.box.on_grid(x[k]);
    system.box.wrap(x[k], image[k]);
  }
}

void set_properties(const System& system, const NewRows& rows, AtomId molecule_ids_after) {
  using Atom = Molecule::Atom;
  const AtomId stride = rows.molecule.molecule_ids();
  rows.fill(system.molecule(), [&](const Atom& atom, const Placement& /*copy*/, std::int64_t number) {
    return stride == 0 ? 0 : molecule_ids_after + number * stride + atom.molecule;
  });
  rows.fill(system.charge(), [](const Atom& atom, auto&&... /*copy*/) { return atom.charge; });
  rows.fill(system.dipole(), [](const Atom& atom, const Placement& copy, std::int64_t /*number*/) {
    return copy.turn.rotate(atom.dipole);
  });
  rows.fill(system.radius(), [](const Atom& atom, auto&&... /*copy*/) { return atom.radius; });
  const bool has_masses = rows.molecule.atoms[0].mass > 0;
  rows.fill(system.style.has_size() || has_masses ? system.own_mass() : nullptr,
            [&](const Atom& atom, auto&&... /*copy*/) {
              return atom.mass > 0 ? atom.mass : mass_per_density(system.style.sphere ? atom.radius : 0);
            });
}

template <int size>
void add_template_links(Links<size>& links, const Particles& atoms, const Communicator& comm,
                        const NewRows& rows, AtomId first_id) {
  if (std::ranges::count(rows.molecule.links, links.kind, &Molecule::Link::kind) == 0) return;
  std::vector<LinkCopy<size>> copies;
  for (int first = 0; rows.first_row + first < atoms.count();
       first += static_cast<int>(rows.molecule.atoms.size())) {
    for (const Molecule::Link& given : rows.molecule.links) {
      if (given.kind != links.kind) continue;
      Link<size> link{{}, given.type};
      for (int k = 0; k < size; ++k) link.atoms[k] = first_id + first + given.atoms[k];
      for (int k = 0; k < size; ++k) copies.push_back({rows.first_row + first + given.atoms[k], link});
    }
  }
  add_links(links, atoms, comm, copies);
}

}  // namespace

NewAtoms NewAtoms::after_all_in(const System& system, const Communicator& comm, GroupMask groups) {
  return {groups, largest_id(system, comm), largest_molecule(system, comm)};
}

int type_offset_from(const System& system, const std::string& word) {
  const std::optional<std::int64_t> offset = to_integer(system.labels.as_number(Typed::atom, word));
  if (!offset || *offset < -most_atom_types || *offset > most_atom_types) {
    fail("with mol, the type is an offset to those of the template; give 0 to keep them");
  }
  return static_cast<int>(*offset);
}

void check_molecule(const System& system, const Molecule& molecule, int type_offset) {
  for (const Molecule::Atom& atom : molecule.atoms) {
    if (const std::int64_t type = std::int64_t{atom.type} + type_offset;
        type < 1 || type > system.atom_types()) {
      fail(
          "the molecule's atom type {} becomes {}, but the box has {} atom types; the type on this line is "
          "added to "
          "those of the template, so give 0 to keep them",
          atom.type, type, system.atom_types());
    }
    if (atom.charge != 0) static_cast<void>(system.required_charge());
    if (squared(atom.dipole) > 0 && !system.dipole()) fail("the molecule has dipoles; use atom_style dipole");
    if (system.box.dimension == 2 && atom.x.z != 0)
      fail("in a 2d simulation, all atoms of a molecule need the same z; correct its file");
  }
  for (const Molecule::Link& link : molecule.links) {
    const std::string_view name = name_of(link.kind);
    if (!system.style.has(link.kind))
      fail("the molecule has {}s; use {}", name, AtomStyle::those_with(link.kind));
    if (link.type > system.type_count(link.kind)) {
      fail(
          "the molecule has {0} type {1}, but the box has {2} {0} types; add '{0}/types {1}' to create_box, "
          "or "
          "'extra/{0}/types' to read_data",
          name, link.type, system.type_count(link.kind));
    }
  }
}

std::int64_t insert_molecules(System& system, const Communicator& comm, const Molecule& molecule,
                              std::span<const Placement> copies, const NewAtoms& new_atoms) {
  Particles& atoms = system.particles;
  const std::int64_t size = std::ssize(molecule.atoms);
  const NewRows rows{molecule, copies, atoms.count(), comm.sum_before(std::ssize(copies))};
  const std::int64_t all_copies = comm.sum(std::ssize(copies));
  if (std::max(new_atoms.ids_after + all_copies * size,
               new_atoms.molecule_ids_after + all_copies * molecule.molecule_ids()) > largest_atom_id) {
    fail("the new atoms' IDs would exceed 2^60; give the others smaller ones");
  }
  const AtomId first_id = new_atoms.ids_after + rows.copies_before * size + 1;
  comm.together([&] {
    atoms.resize(rows.first_row + std::ssize(copies) * size);
    std::ranges::generate(atoms.id.write_from(rows.first_row).span(),
                          [id = first_id]() mutable { return id++; });
    set_places(system, rows);
  });
  rows.fill(&atoms.type, [](const Molecule::Atom& atom, const Placement& copy, std::int64_t /*number*/) {
    return atom.type + copy.type_offset;
  });
  std::ranges::fill(atoms.groups.write_from(rows.first_row).span(), new_atoms.groups);
  std::ranges::fill(atoms.v.write_from(rows.first_row).span(), new_atoms.velocity);
  system.set_defaults_from(rows.first_row);
  set_properties(system, rows, new_atoms.molecule_ids_after);
  system.topology.for_each_kind([&](auto& links) { add_template_links(links, atoms, comm, rows, first_id); });
  system.total_atoms += all_copies * size;
  return all_copies * size;
}

}  // namespace mote
