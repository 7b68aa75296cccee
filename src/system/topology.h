#pragma once

#include "KOKKOS/bonded_list.h"
#include "KOKKOS/pair_filter.h"
#include "core/limits.h"
#include "system/particles.h"
#include "system/type_labels.h"

namespace mote {

/// All bonds, or all angles.
template <int size>
struct Links {
  static constexpr std::string_view name = size == 2 ? "bond" : "angle";
  static constexpr Typed kind = size == 2 ? Typed::bond : Typed::angle;

  /// Each atom's row holds the links it is part of, the used slots first.
  Field<Link<size>>& field;
  int types = 0;
  std::int64_t total = 0;

  void keep(State& state) {
    state("types", types);
    state("total", total);
    state.require(types >= 0 && types <= most_link_types && total >= 0, "types");
  }

  /// Calls visit(row, link) once for each link that an atom of this rank keeps.
  template <class Visit>
  void for_each_kept(const Particles& particles, const Visit& visit) const {
    const auto id = particles.id.read();
    const auto links = field.read();
    for (std::size_t slot = 0; slot < links.span().size(); ++slot) {
      const auto row = static_cast<int>(slot / field.width());
      if (links[slot].atoms[Link<size>::keeper] == id[row]) visit(row, links[slot]);
    }
  }
};

struct Topology {
  explicit Topology(Particles& particles)
      : bonds{particles.add<Link<2>>("bonds", 0)},
        angles{particles.add<Link<3>>("angles", 0)},
        specials(particles.add<Special>("specials", 0)) {
    specials.is_derived = true;
  }

  Links<2> bonds;
  Links<3> angles;

  /// Derived from the bonds before each run that follows a change.
  Field<Special>& specials;

  template <int size>
  Links<size>& of_size() {
    return std::get<Links<size>&>(std::tie(bonds, angles));
  }

  template <class Visit>
  void for_each_kind(const Visit& visit) {
    visit(bonds);
    visit(angles);
  }

  template <class Visit>
  void for_each_kind(const Visit& visit) const {
    visit(bonds);
    visit(angles);
  }
};

}  // namespace mote
