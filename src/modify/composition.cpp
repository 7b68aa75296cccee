#include "modify/composition.h"

#include <algorithm>

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "modify/constraint_rules.h"
#include "modify/sites.h"

namespace mote {
namespace {

/// The atoms that are in exactly these of the fixes' groups.
struct AtomSet {
  GroupMask groups = 0;
  bool has_pair_friction = false;
  std::int64_t count = 0;
  AtomId lowest_id = largest_atom_id;
};

class AtomSets {
 public:
  void add(const AtomSet& more) {
    AtomSet& set = sets_[{more.groups, more.has_pair_friction}];
    set = {more.groups, more.has_pair_friction, set.count + more.count,
           std::min(set.lowest_id, more.lowest_id)};
  }

  [[nodiscard]] std::vector<AtomSet> sorted() const {
    std::vector<AtomSet> all;
    for (const auto& [key, set] : sets_) all.push_back(set);
    std::ranges::sort(all, {}, &AtomSet::lowest_id);
    return all;
  }

 private:
  std::map<std::pair<GroupMask, bool>, AtomSet> sets_;
};

std::vector<AtomSet> find_atom_sets(const Particles& atoms, const Communicator& comm, GroupMask relevant,
                                    const std::map<int, double>& frictions) {
  const auto id = atoms.id.read();
  const auto type = atoms.type.read();
  const auto groups = atoms.groups.read();
  AtomSets own;
  for (int i = 0; i < atoms.count(); ++i)
    own.add({groups[i] & relevant, frictions.contains(type[i]), 1, id[i]});
  AtomSets all;
  for (const AtomSet& set : comm.share(own.sorted())) all.add(set);
  return all.sorted();
}

/// A fix, or the pair style as a thermostat.
struct Actor {
  std::string name;       ///< for the table
  std::string with_line;  ///< for messages
  std::string target;
  Traits traits;

  static Actor of(const Fix& fix) {
    const Identity& identity = fix.identity();
    return {fmt::format("{} ({})", identity.id, identity.style),
            fmt::format("fix {} ({}, {})", identity.id, identity.style, identity.where.name()), fix.target(),
            fix.traits()};
  }

  static Actor of(const PairBath& bath) {
    return {"pair " + bath.style, "pair style " + bath.style, bath.target, {{}, Role::thermostat}};
  }
};

std::vector<Actor> acting_on(const AtomSet& set, bool (Traits::*has_role)() const, const Modify& modify) {
  std::vector<Actor> acting;
  for (const auto& fix : modify.fixes()) {
    const bool is_reached = (fix->group() & set.groups) != 0 && (fix->further_group() & set.groups) != 0;
    if ((fix->traits().*has_role)() && is_reached) acting.push_back(Actor::of(*fix));
  }
  return acting;
}

std::string describe(const AtomSet& set) {
  if (set.count == 1) return fmt::format("atom {}", set.lowest_id);
  return fmt::format("atom {} and {} more", set.lowest_id, set.count - 1);
}

template <class Report>
void for_each_overlap(const std::vector<Actor>& actors, const Report& report) {
  for (std::size_t second = 1; second < actors.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (actors[first].traits.freedoms.overlap(actors[second].traits.freedoms))
        report(actors[first], actors[second]);
    }
  }
}

void warn_of_unmoved(const AtomSet& set, const Actor& thermostat, const std::vector<Actor>& integrators,
                     Log& log) {
  const auto is_unmoved = [&](bool Freedoms::* freedom) {
    return thermostat.traits.freedoms.*freedom && std::ranges::none_of(integrators, [&](const Actor& actor) {
             return actor.traits.freedoms.*freedom;
           });
  };
  if (is_unmoved(&Freedoms::rotation)) {
    log.warn(
        "{} thermostats the rotation of {}, which no integrator turns; use fix nve/sphere or nve/asphere",
        thermostat.with_line, describe(set));
  } else if (is_unmoved(&Freedoms::translation) && !thermostat.traits.moves_the_unmoved) {
    log.warn("{} thermostats {}, which no integrator moves; add fix nve", thermostat.with_line,
             describe(set));
  }
}

/// For a thermostat: it is the friction of a pair style, a wall or a fluid, which needs no free atom to
/// matter.
bool is_friction_with_others(const Traits& traits) {
  const bool is_fluid = traits.has(Hook::begin_motion) && traits.has(Hook::post_force);
  return traits.hooks.empty() || traits.is_boundary || is_fluid;
}

void warn_of_sites_alone(const System& system, const Communicator& comm, const Fix& fix, Log& log) {
  const Traits& traits = fix.traits();
  if (system.sites() == 0 || !traits.thermostats() || is_friction_with_others(traits)) return;
  if (count_outside(system, comm, fix.group(), system.sites()) > 0) return;
  if (count_shared(system, comm, fix.group(), system.sites()) == 0) return;
  log.warn("{} has no effect, since all its atoms are virtual sites; give it their parents",
           Actor::of(fix).with_line);
}

/// Leaves a virtual site with its fix alone, and with those thermostats that are forces on its parents.
void settle_sites(const AtomSet& set, std::vector<Actor>& integrators, std::vector<Actor>& thermostats) {
  const auto found = std::ranges::find_if(integrators, has_sites, &Actor::traits);
  if (found == integrators.end()) return;
  const Actor placer = *found;
  for (const Actor& other : integrators) {
    if (other.name == placer.name || !(other.traits.prescribes_motion || other.traits.moves_bodies)) continue;
    fail("{} and {} both place {}; leave virtual sites out of the other fix's group", placer.with_line,
         other.with_line, describe(set));
  }
  integrators = {placer};
  std::erase_if(thermostats, [](const Actor& actor) { return !is_friction_with_others(actor.traits); });
}

/// A prescribed motion overrides the other integrators, and the later of two the earlier.
void check_prescribed(const AtomSet& set, const std::vector<Actor>& integrators,
                      const std::vector<Actor>& thermostats, Log& log) {
  const auto found = std::ranges::find(integrators.rbegin(), integrators.rend(), true,
                                       [](const Actor& actor) { return actor.traits.prescribes_motion; });
  if (found == integrators.rend() || has_sites(found->traits)) return;
  const Actor mover = *found;
  for (const Actor& other : integrators) {
    if (other.name == mover.name) continue;
    if (other.traits.moves_bodies) {
      fail("{} and {} both place {}; leave a body that is to follow a path to fix move alone",
           mover.with_line, other.with_line, describe(set));
    }
    log.warn("{} and {} both move {}; the former overrides the latter wherever it prescribes the motion",
             mover.with_line, other.with_line, describe(set));
  }
  for (const Actor& thermostat : thermostats) {
    if (!mover.traits.ignores_forces || thermostat.traits.role != Role::thermostat) continue;
    if (is_friction_with_others(thermostat.traits)) continue;
    log.warn("{} cannot thermostat {}, whose path {} prescribes; leave them out of its group",
             thermostat.with_line, describe(set), mover.with_line);
  }
}

void check_rules(const AtomSet& set, const std::vector<Actor>& integrators,
                 const std::vector<Actor>& thermostats, Log& log) {
  for_each_overlap(integrators, [&](const Actor& first, const Actor& second) {
    if (first.traits.prescribes_motion || second.traits.prescribes_motion) return;
    if (first.traits.moves_bodies != second.traits.moves_bodies) {
      const bool is_first = first.traits.moves_bodies;
      return log.warn(
          "{} moves {} as part of a body, so {} has no effect on them; leave them out of its group",
          (is_first ? first : second).with_line, describe(set), (is_first ? second : first).with_line);
    }
    fail("{} and {} both integrate {}; give them groups that do not overlap, or unfix one", first.with_line,
         second.with_line, describe(set));
  });
  for_each_overlap(thermostats, [&](const Actor& first, const Actor& second) {
    if (first.traits.excludes_thermostats || second.traits.excludes_thermostats) {
      fail(
          "{} and {} both thermostat {}, and fix {} must be the only thermostat of its atoms; keep them to "
          "different atoms, or remove one",
          first.with_line, second.with_line, describe(set),
          (first.traits.excludes_thermostats ? first : second).name);
    }
    if (first.traits.is_boundary || second.traits.is_boundary) return;
    log.warn("{} and {} both thermostat {}, so neither temperature will hold alone", first.with_line,
             second.with_line, describe(set));
  });
  for (const Actor& thermostat : thermostats) {
    // Walls of fixed atoms, with friction against the moving ones, are usual in DPD.
    if (!thermostat.traits.hooks.empty()) warn_of_unmoved(set, thermostat, integrators, log);
  }
}

void check_pair_friction(const System& system, const Communicator& comm, const PairBath& bath, Log& log) {
  if (bath.frictions.empty()) return;
  const Particles& atoms = system.particles;
  const auto id = atoms.id.read();
  const auto type = atoms.type.read();
  const auto mass = atoms.mass.read();
  const auto groups = atoms.groups.read();
  const double time = system.clock.timestep() * system.units.velocity_per_ft_m();
  FirstAtom light;
  for (int i = 0; i < atoms.count(); ++i) {
    if ((groups[i] & system.sites()) != 0) continue;
    const auto friction = bath.frictions.find(type[i]);
    if (friction != bath.frictions.end() && friction->second * time >= 2 * mass[i]) light.merge({id[i]});
  }
  light = comm.merged(light);
  if (!light.exists()) return;
  const std::string message = fmt::format(
      "pair style {} gives atom {} a friction that is unstable{}; keep gamma * timestep / mass well below 1",
      bath.style, light.id, bath.is_soft ? "" : " between close atoms");
  if (bath.is_soft) fail("{}", message);
  log.warn("{}", message);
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
            Actor::of(*mover).with_line, Actor::of(*fix).with_line, axis_name(axis));
      }
      mover = fix.get();
    }
  }
}

std::optional<AtomSet> atoms_of_both(const Particles& atoms, const Communicator& comm, const Fix& first,
                                     const Fix& second) {
  const GroupMask both = first.group() | second.group();
  for (const AtomSet& set : find_atom_sets(atoms, comm, both, {})) {
    if (set.groups == both) return set;
  }
  return std::nullopt;
}

void warn_of_mismatches(const Particles& atoms, const Communicator& comm, const Fix& first, const Fix& second,
                        Log& log) {
  const Traits& one = first.traits();
  const Traits& other = second.traits();
  if (one.changes_box() && other.is_overdamped && !other.draws_velocities) {
    log.warn(
        "{} takes the pressure from velocities, but those of {} are only steps over dt, so the volume will "
        "be wrong; keep the box fixed, or use fix langevin for those atoms",
        Actor::of(first).with_line, Actor::of(second).with_line);
  }
  const auto warn_if = [&](bool holds, std::string_view message) {
    const std::optional<AtomSet> set = holds ? atoms_of_both(atoms, comm, first, second) : std::nullopt;
    if (!set) return;
    log.warn("{}", fmt::format(fmt::runtime(message), Actor::of(first).with_line, Actor::of(second).with_line,
                               describe(*set)));
  };
  if (one.moves_bodies && other.freezes != std::array<bool, 6>{} &&
      atoms_of_both(atoms, comm, first, second)) {
    fail(
        "{} cannot hold single atoms of the bodies of {}; leave them out of its group, and use the keywords "
        "force and torque",
        Actor::of(second).with_line, Actor::of(first).with_line);
  }
  warn_if(one.replaces_forces && other.thermostats() && other.has(Hook::last_force),
          "{1} acts after {0} on {2}, which will not be held; leave them out of its group, or use fix "
          "freeze/axes");
  warn_if(
      one.needs_inertia && other.is_overdamped,
      "{0} goes by the velocities of {2}, but under {1} these carry no momentum and hold the noise of one "
      "step; leave them out of its group, or move them with inertia, by fix nve and langevin");
  warn_if(
      one.replaces_forces && second.displaces_at_random(),
      "{0} cannot hold {2}, since the noise of {1} moves them without a force; to hold them, leave them out "
      "of that fix's group, or use fix freeze/axes");
}

std::string table_cell(const std::vector<Actor>& actors, bool with_target) {
  std::vector<std::string> names;
  for (const Actor& actor : actors) {
    names.push_back(actor.name + (with_target && !actor.target.empty() ? " at T = " + actor.target : ""));
  }
  return names.empty() ? "nothing" : joined(names, ", ");
}

}  // namespace

void check_composition(const System& system, const Communicator& comm, const Modify& modify,
                       const PairBath& pair_bath, Log& log) {
  check_edges(modify);
  check_pair_friction(system, comm, pair_bath, log);
  GroupMask relevant = 0;
  for (const auto& fix : modify.fixes()) {
    for (const auto& other : modify.fixes()) {
      warn_of_mismatches(system.particles, comm, *fix, *other, log);
    }
    warn_of_sites_alone(system, comm, *fix, log);
    if (fix->traits().role != Role::other) relevant |= fix->group() | fix->further_group();
  }

  bool is_anything_moved = false;
  constexpr std::string_view row = "  {:>12}  {:<28}  {}\n";
  std::string table = "Composition:\n" + fmt::format(row, "Atoms", "Moved by", "Thermostatted by");
  for (const AtomSet& set : find_atom_sets(system.particles, comm, relevant, pair_bath.frictions)) {
    std::vector<Actor> integrators = acting_on(set, &Traits::integrates, modify);
    std::vector<Actor> thermostats = acting_on(set, &Traits::thermostats, modify);
    if (set.has_pair_friction) thermostats.push_back(Actor::of(pair_bath));
    settle_sites(set, integrators, thermostats);
    check_prescribed(set, integrators, thermostats, log);
    check_rules(set, integrators, thermostats, log);
    for (const Actor& thermostat : thermostats) {
      if (integrators.empty() && thermostat.traits.moves_the_unmoved) integrators = {thermostat};
    }
    is_anything_moved = is_anything_moved || !integrators.empty();
    table += fmt::format(row, set.count, table_cell(integrators, false), table_cell(thermostats, true));
  }
  if (!pair_bath.frictions.empty() && !is_anything_moved && system.clock.run.last > system.clock.run.first) {
    log.warn("pair style {} thermostats atoms that no integrator moves; add fix nve", pair_bath.style);
  }
  log.write(table + check_constraints(system, comm, modify, log));
}

}  // namespace mote
