#pragma once

#include "KOKKOS/bonded_list.h"
#include "KOKKOS/pair_filter.h"
#include "core/limits.h"
#include "system/particles.h"
#include "system/type_labels.h"

namespace mote {

/// What can be said of all links of one kind, whatever their size.
struct LinkKind {
  Typed kind;
  std::string_view name = name_of(kind);
  int types = 0;
  std::int64_t total = 0;

  void keep(State& state) {
    state("types", types);
    state("total", total);
    state.require(types >= 0 && types <= most_link_types && total >= 0, "types");
  }
};

/// All bonds, all angles, all dihedrals or all impropers.
template <int size>
struct Links : LinkKind {
  static constexpr int atoms_per_link = size;

  Links(Typed of_kind, Particles& particles)
      : LinkKind{of_kind}, field(particles.add<Link<size>>(std::string(name) + 's', 0)) {}

  /// Each atom's row holds the links it is part of, the used slots first.
  Field<Link<size>>& field;

  /// Calls visit(row, link) once for each link that an atom of this rank keeps.
  template <class Visit>
  void for_each_kept(const Particles& particles, const Visit& visit) const {
    const auto id = particles.id.read();
    const auto links = field.read();
    for (std::size_t slot = 0; slot < links.span().size(); ++slot) {
      const auto row = static_cast<int>(slot / field.width());
      if (links[slot].exists() && links[slot].atoms[Link<size>::keeper] == id[row]) visit(row, links[slot]);
    }
  }
};

struct Topology {
  explicit Topology(Particles& particles)
      : bonds(Typed::bond, particles),
        angles(Typed::angle, particles),
        dihedrals(Typed::dihedral, particles),
        impropers(Typed::improper, particles),
        specials(particles.add<Special>("specials", 0)) {
    specials.is_derived = true;
  }

  Links<2> bonds;
  Links<3> angles;
  Links<4> dihedrals;
  Links<4> impropers;

  /// Derived from the bonds before each run that follows a change.
  Field<Special>& specials;

  template <class Visit>
  void for_each_kind(const Visit& visit) {
    std::apply([&](auto&... links) { (visit(links), ...); }, std::tie(bonds, angles, dihedrals, impropers));
  }

  template <class Visit>
  void for_each_kind(const Visit& visit) const {
    std::apply([&](auto&... links) { (visit(links), ...); }, std::tie(bonds, angles, dihedrals, impropers));
  }

  [[nodiscard]] const LinkKind& of(Typed kind) const {
    const LinkKind* found = nullptr;
    for_each_kind([&](const LinkKind& links) { found = links.kind == kind ? &links : found; });
    return *found;
  }

  void keep(State& state) {
    for_each_kind([&](LinkKind& links) {
      if (!state.loads() || state.has(std::string(links.name) + 's'))
        state(std::string(links.name) + 's', links);
    });
  }
};

}  // namespace mote
