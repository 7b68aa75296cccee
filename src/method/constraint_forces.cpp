#include "method/constraint_forces.h"

#include "comm/fault.h"
#include "method/verlet_moves.h"

namespace mote {

ConstraintForces::ConstraintForces(const Identity& fix, const Context& context, HeldLinks& links,
                                   ConstraintAccuracy accuracy)
    : solver(context.system, context.comm, links),
      system_(context.system),
      faults_(context.faults),
      label_(fix.label()),
      accuracy_(accuracy) {}

double ConstraintForces::half_kick() const {
  return 0.5 * system_.clock.timestep() * system_.units.velocity_per_ft_m();
}

void ConstraintForces::forecast(int half_kicks) {
  const Particles& atoms = system_.particles;
  const Rows<DriftForecast> forecasts = forecasts_.prepare(atoms.count());
  const Rows<const Vec3> v = atoms.v.view();
  const Rows<const Vec3> f = atoms.f.view();
  const VerletMoves moves(system_);
  for_each(
      "constraints: forecast", atoms.count(),
      KOKKOS_LAMBDA(int i) { forecasts[i] = {v[i] + half_kicks * moves.half_kick_of(i, f[i])}; });
}

void ConstraintForces::forecast_change(const Rows<const Vec3>& old_velocities) {
  const Rows<DriftForecast> forecasts = forecasts_.prepare(system_.particles.count());
  const Rows<const Vec3> v = system_.particles.v.view();
  for_each(
      "constraints: change", system_.particles.count(),
      KOKKOS_LAMBDA(int i) { forecasts[i] = {v[i] - old_velocities[i]}; });
}

void ConstraintForces::amend_forecasts() {
  for (VerletVariant* variant : variants) variant->amend_forecasts(forecasts_.view());
}

void ConstraintForces::drop_passing_forces() {
  const Rows<DriftForecast> forecasts = forecasts_.view();
  const VerletMoves moves(system_);
  for (const VerletVariant* variant : variants) {
    if (!variant->passing_forces()) continue;
    const Rows<const Vec3> passing = variant->passing_forces()->view();
    for_each(
        "constraints: drop forces", system_.particles.count(),
        KOKKOS_LAMBDA(int i) { forecasts[i].velocity -= moves.half_kick_of(i, passing[i]); });
  }
}

void ConstraintForces::pass_on_forces() {
  for (VerletVariant* variant : variants) variant->follow_late_forces(added_.view());
}

void ConstraintForces::solve(ConstraintSolver::Goal goal) {
  const bool settles = goal == ConstraintSolver::Goal::settle;
  const ConstraintSolver::Failure failure =
      solver.solve(goal, settles ? Rows<DriftForecast>() : forecasts_.view(), accuracy_);
  if (failure.first == 0) return;
  const bool is_pair = failure.cluster_size == 2;
  const std::string remedy =
      settles ? fmt::format("check their positions and the length that their bond or angle type gives{}",
                            is_pair ? "" : ", and that no constraints are in line or follow from the others")
              : fmt::format(
                    "look for atoms that overlap, or shorten the timestep{}",
                    is_pair ? "" : "; else raise iter, or remove constraints that follow from the others");
  faults_.note(
      {system_.clock.step(), Fault::Kind::bad_motion, failure.first,
       fmt::format("{} does not converge for the distance of atoms {} and {}{}; {}", label_, failure.first,
                   failure.second,
                   is_pair ? "" : fmt::format(", in a cluster of {} atoms", failure.cluster_size), remedy)});
}

void ConstraintForces::add_pulls(double force_per_pull, const VirialUse& use) {
  const Rows<Vec3> f = system_.particles.f.view();
  const Rows<Vec3> added = added_.zeroed(system_.particles.count());
  const FreeAxes free = system_.free_axes();
  solver.hand_out(KOKKOS_LAMBDA(int i, const ConstraintEffect& effect) {
    added[i] = force_per_pull * times(free.along(i), effect.pull);
    f[i] += added[i];
    use.note(i, effect.virial, force_per_pull);
  });
}

void ConstraintForces::add_forces(ConstraintSolver::Goal goal, int half_kicks, const VirialUse& use) {
  solve(goal);
  add_pulls(1 / (half_kicks * half_kick() * system_.clock.timestep()), use);
}

double ConstraintForces::restrain(double stiffness, const VirialUse& use) {
  const double energy = solver.restrain(stiffness);
  add_pulls(1, use);
  return energy;
}

void ConstraintForces::take_back_half_kick() {
  const Rows<Vec3> v = system_.particles.v.view();
  const Rows<const Vec3> added = added_.view();
  const VerletMoves moves(system_);
  for_each_in(
      system_.particles, solver.moved, "constraints: take back",
      KOKKOS_LAMBDA(int i) { v[i] -= moves.half_kick_of(i, added[i]); });
}

void ConstraintForces::correct_velocities(GroupMask corrected, const VirialUse& use) {
  solve(ConstraintSolver::Goal::make_tangent);
  const Rows<Vec3> v = system_.particles.v.view();
  const Rows<const GroupMask> groups = system_.particles.groups.view();
  const double force_per_pull = 1 / half_kick();
  solver.hand_out(KOKKOS_LAMBDA(int i, const ConstraintEffect& effect) {
    if ((groups[i] & corrected) != 0) v[i] += effect.shift;
    use.note(i, effect.virial, force_per_pull);
  });
}

void ConstraintForces::settle() {
  solve(ConstraintSolver::Goal::settle);
  const Rows<Vec3> x = system_.particles.x.view();
  const Box box = system_.box;
  solver.hand_out(
      KOKKOS_LAMBDA(int i, const ConstraintEffect& effect) { x[i] += box.grid_step(effect.shift); });
}

}  // namespace mote
