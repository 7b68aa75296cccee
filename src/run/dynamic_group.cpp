#include "run/dynamic_group.h"

#include "core/scoped_value.h"

namespace mote {

void DynamicGroup::begin_run() {
  // A run that merely continues the last one keeps its members, as an unbroken run would.
  if (std::exchange(begun_at_, system_.edits) == system_.edits) return;
  const ScopedValue before_run(system_.clock.running, false);
  choose_members();
}

void DynamicGroup::post_integrate() {
  if (system_.clock.step() % every_ == 0) choose_members();
}

void DynamicGroup::choose_members() {
  const AtomColumns values(conditions_, Groups::all);
  const Rows<GroupMask> groups = system_.particles.groups.view();
  const Members is_candidate = candidates_.members(system_);
  const GroupMask bit = group();
  for_each(
      "dynamic group", system_.particles.count(),
      KOKKOS_LAMBDA(int i) { groups[i] = is_candidate(i) ? groups[i] | bit : groups[i] & ~bit; });
  for (std::size_t k = 0; k < conditions_.size(); ++k) {
    const Rows<const double> holds = values[k].view();
    for_each(
        "dynamic group", system_.particles.count(),
        KOKKOS_LAMBDA(int i) { groups[i] &= holds[i] != 0 ? ~GroupMask{0} : ~bit; });
  }
  ++system_.revision;
}

}  // namespace mote
