#include "modify/step_velocities.h"

#include "collective/group_sums.h"

namespace mote {

double StepVelocities::temperature_of(GroupMask group) const {
  const GroupBody body(system_, comm_, group);
  const double freedoms = system_.box.dimension * std::max(static_cast<double>(body.count()), 1.0);
  return 2 * body.kinetic_energy() / (freedoms * system_.units.boltzmann);
}

const Fix* StepVelocities::inertial_mover_of(GroupMask group) const {
  for (const auto& fix : modify_.fixes()) {
    if (fix->traits().moves_by_inertia() && count_shared(system_, comm_, fix->group(), group) > 0)
      return fix.get();
  }
  return nullptr;
}

void StepVelocities::note() {
  if (modify_.loop() != Modify::Loop::dynamics || system_.clock.step() == system_.clock.run.first) return;
  left_.clear();
  for (const auto& fix : modify_.fixes()) {
    if (!fix->displaces_at_random() || fix->traits().draws_velocities) continue;
    left_.push_back({fix->identity().label(), fix->group(), temperature_of(fix->group())});
  }
}

void StepVelocities::warn_of_use(Log& log) {
  std::erase_if(left_, [&](const Left& left) {
    const Fix* const mover = inertial_mover_of(left.group);
    if (!mover) return false;
    // Deleting some atoms or removing the drift changes it a little, and new velocities by much.
    const double now = temperature_of(left.group);
    if (std::abs(now - left.temperature) < 0.2 * left.temperature) {
      log.warn(
          "{} starts from the velocities that {} has left, which are displacements over the timestep and "
          "amount to a temperature of {:.4g}; put 'velocity ... create' before this run, or give fix "
          "brownian 'vel maxwell'",
          mover->identity().label(), left.source, now);
    }
    return true;
  });
}

void StepVelocities::keep(State& state) {
  if (!state.loads() && system_.clock.running) note();
  if (state.loads() ? state.has("step velocities") : !left_.empty()) state("step velocities", left_);
}

}  // namespace mote
