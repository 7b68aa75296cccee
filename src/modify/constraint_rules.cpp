#include "modify/constraint_rules.h"

#include "KOKKOS/totals.h"

namespace mote {
namespace {

struct HeldAtoms {
  Count count;
  FirstAtom first;

  MOTE_INLINE void merge(const HeldAtoms& other) {
    count.merge(other.count);
    first.merge(other.first);
  }

  [[nodiscard]] std::string text() const {
    return fmt::format("atom {}{}", first.id,
                       count.value > 1 ? fmt::format(" and {} more", count.value - 1) : "");
  }
};

/// Those of a group that lose freedom to the holder, and to a second one if that is given. A fix's own group
/// does not tell, since only some of its bonds may be held.
HeldAtoms held_atoms(const System& system, const Communicator& comm, GroupMask group, Fix& holder,
                     Fix* second_holder = nullptr) {
  const Rows<const LostFreedoms> lost = holder.lost_freedoms();
  const Rows<const LostFreedoms> also_lost = second_holder ? second_holder->lost_freedoms() : lost;
  const Rows<const GroupMask> groups = system.particles.groups.view();
  const Rows<const AtomId> id = system.particles.id.view();
  const auto find = KOKKOS_LAMBDA(int i, HeldAtoms& held) {
    if ((groups[i] & group) != 0 && lost[i].translation > 0 && also_lost[i].translation > 0)
      held.merge({{1}, {id[i]}});
  };
  return comm.merged(reduce<HeldAtoms>("held atoms", system.particles.count(), find));
}

std::string fix_and_line(const Fix& fix) {
  return fmt::format("fix {} ({}, {})", fix.id(), fix.identity().style, fix.identity().where.name());
}

/// Empty if constraint forces can do their work under a fix with these traits.
std::string_view why_unfit_for_constraints(const Traits& traits) {
  if (traits.moves_bodies) return "it moves them as rigid bodies; leave them out of one of the two groups";
  if (traits.has(Hook::place_sites) && !traits.holds_distances)
    return "it places them itself; leave them out of one of the two groups";
  if (!traits.integrates() || !traits.freedoms.translation) return {};
  if (traits.is_overdamped)
    return "it moves them without inertia; use fix nve with langevin, or stiff bonds in place of constraints";
  if (traits.prescribes_motion || traits.ignores_forces)
    return "its motion does not follow the forces; leave them out of one of the two groups";
  return {};
}

}  // namespace

void refuse_held_atoms(Fix& holder, const Fix& other, std::string_view reason, const System& system,
                       const Communicator& comm) {
  const HeldAtoms held = held_atoms(system, comm, other.group(), holder);
  if (held.count.value == 0) return;
  fail("{} cannot hold {} under {}, since {}", fix_and_line(holder), held.text(), fix_and_line(other),
       reason);
}

std::string check_constraints(const System& system, const Communicator& comm, const Modify& modify,
                              Log& log) {
  std::string lines;
  for (const auto& holder : modify.fixes()) {
    if (!holder->traits().holds_distances) continue;
    for (const auto& other : modify.fixes()) {
      const Traits& traits = other->traits();
      if (const std::string_view reason = why_unfit_for_constraints(traits); !reason.empty())
        refuse_held_atoms(*holder, *other, reason, system, comm);
      const bool is_rival = traits.holds_distances && other != holder;
      if (!is_rival && !traits.replaces_forces) continue;
      const HeldAtoms held =
          held_atoms(system, comm, other->group(), *holder, is_rival ? other.get() : nullptr);
      if (held.count.value == 0) continue;
      if (is_rival) {
        fail("{} and {} both hold {}; list all their bonds in one fix", fix_and_line(*holder),
             fix_and_line(*other), held.text());
      }
      log.warn(
          "{} adds its forces after {} has set those of {}; to keep such atoms in place, use fix "
          "freeze/axes, or "
          "leave them without an integrator",
          fix_and_line(*holder), fix_and_line(*other), held.text());
    }
    lines += fmt::format("  {:>12}  of all these are held by {} ({})\n",
                         held_atoms(system, comm, Groups::all, *holder).count.value, holder->id(),
                         holder->identity().style);
  }
  return lines;
}

}  // namespace mote
