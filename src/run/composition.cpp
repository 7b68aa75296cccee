#include "run/composition.h"

#include <algorithm>

namespace mote {
namespace {

/// The atoms that are in exactly these of the fixes' groups.
struct AtomSet {
  GroupMask groups = 0;
  std::int64_t count = 0;
  AtomId lowest_id = largest_atom_id;

  void merge(const AtomSet& other) {
    groups = other.groups;
    count += other.count;
    lowest_id = std::min(lowest_id, other.lowest_id);
  }
};

std::vector<AtomSet> values_of(const std::map<GroupMask, AtomSet>& sets) {
  std::vector<AtomSet> values;
  values.reserve(sets.size());
  for (const auto& [groups, set] : sets) values.push_back(set);
  return values;
}

std::vector<AtomSet> find_atom_sets(const Particles& atoms, const Communicator& comm, GroupMask relevant) {
  const auto id = atoms.id.read();
  const auto groups = atoms.groups.read();
  std::map<GroupMask, AtomSet> own;
  for (int i = 0; i < atoms.count(); ++i) own[groups[i] & relevant].merge({groups[i] & relevant, 1, id[i]});

  std::map<GroupMask, AtomSet> all;
  for (const AtomSet& set : comm.share(values_of(own))) all[set.groups].merge(set);
  std::vector<AtomSet> sets = values_of(all);
  std::ranges::sort(sets, {}, &AtomSet::lowest_id);
  return sets;
}

std::vector<const Fix*> acting_on(const AtomSet& set, bool (Traits::*has_role)() const,
                                  const Modify& modify) {
  std::vector<const Fix*> acting;
  for (const auto& fix : modify.fixes()) {
    if ((fix->traits().*has_role)() && (fix->group() & set.groups) != 0) acting.push_back(fix.get());
  }
  return acting;
}

std::string with_line(const Fix& fix) {
  return fmt::format("fix {} ({}, {})", fix.id(), fix.identity().style, fix.identity().where.name());
}

std::string describe(const AtomSet& set) {
  if (set.count == 1) return fmt::format("atom {}", set.lowest_id);
  return fmt::format("atom {} and {} more", set.lowest_id, set.count - 1);
}

template <class Report>
void for_each_overlap(const std::vector<const Fix*>& fixes, const Report& report) {
  for (std::size_t second = 1; second < fixes.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (fixes[first]->traits().freedoms.overlap(fixes[second]->traits().freedoms)) {
        report(*fixes[first], *fixes[second]);
      }
    }
  }
}

void check_rules(const AtomSet& set, const std::vector<const Fix*>& integrators,
                 const std::vector<const Fix*>& thermostats, Log& log) {
  for_each_overlap(integrators, [&](const Fix& first, const Fix& second) {
    fail("{} and {} both integrate {}; give them groups that do not overlap, or unfix one", with_line(first),
         with_line(second), describe(set));
  });
  for_each_overlap(thermostats, [&](const Fix& first, const Fix& second) {
    if (first.traits().excludes_thermostats || second.traits().excludes_thermostats) {
      fail(
          "{} and {} both thermostat {}, and fix {} must be the only thermostat of its atoms; give them "
          "groups that do not overlap, or unfix one",
          with_line(first), with_line(second), describe(set),
          (first.traits().excludes_thermostats ? first : second).id());
    }
    log.warn("{} and {} both thermostat {}, so neither temperature will hold alone", with_line(first),
             with_line(second), describe(set));
  });
  for (const Fix* thermostat : thermostats) {
    const auto moves_it = [&](const Fix* fix) {
      return fix->traits().freedoms.overlap(thermostat->traits().freedoms);
    };
    if (std::ranges::none_of(integrators, moves_it) && !thermostat->traits().moves_the_unmoved) {
      log.warn("{} thermostats {}, which no integrator moves; add fix nve", with_line(*thermostat),
               describe(set));
    }
  }
}

void check_edges(const Modify& modify) {
  for (int axis = 0; axis < 3; ++axis) {
    const Fix* mover = nullptr;
    for (const auto& fix : modify.fixes()) {
      if (!fix->traits().edges[axis]) continue;
      if (mover) {
        fail(
            "{} and {} both change the box along {}; leave that to one of them, and give the other atoms fix "
            "nvt or nve",
            with_line(*mover), with_line(*fix), axis_name(axis));
      }
      mover = fix.get();
    }
  }
}

std::string table_cell(const std::vector<const Fix*>& fixes, bool with_target) {
  std::vector<std::string> names;
  for (const Fix* fix : fixes) {
    const std::string target = with_target ? fix->target() : "";
    names.push_back(fmt::format("{} ({}){}", fix->id(), fix->identity().style,
                                target.empty() ? "" : " at T = " + target));
  }
  return names.empty() ? "nothing" : joined(names, ", ");
}

}  // namespace

void check_composition(const System& system, const Communicator& comm, const Modify& modify, Log& log) {
  check_edges(modify);
  GroupMask relevant = 0;
  for (const auto& fix : modify.fixes()) {
    if (fix->traits().role != Role::other) relevant |= fix->group();
  }

  constexpr std::string_view row = "  {:>12}  {:<28}  {}\n";
  std::string table = "Composition:\n" + fmt::format(row, "Atoms", "Moved by", "Thermostatted by");
  for (const AtomSet& set : find_atom_sets(system.particles, comm, relevant)) {
    std::vector<const Fix*> integrators = acting_on(set, &Traits::integrates, modify);
    const std::vector<const Fix*> thermostats = acting_on(set, &Traits::thermostats, modify);
    check_rules(set, integrators, thermostats, log);
    if (integrators.empty() && !thermostats.empty() && thermostats[0]->traits().moves_the_unmoved) {
      integrators = thermostats;
    }
    table += fmt::format(row, set.count, table_cell(integrators, false), table_cell(thermostats, true));
  }
  log.write(table);
}

}  // namespace mote
