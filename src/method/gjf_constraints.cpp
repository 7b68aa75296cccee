// Constraint forces come after a Gjf bath has replaced the others, so it weights them afterwards.
#include "method/gjf.h"
#include "method/verlet_moves.h"
#include "modify/modify.h"

namespace mote {

std::string_view Gjf::objection(bool corrects_velocities) const {
  if (corrects_velocities) return "that bath reports velocities of its own; use fix shake";
  if (has_bias() || is_anisotropic() || fixes().is_dynamic(identity().group.name)) {
    return "that bath has a bias, a dynamic group or a friction that depends on the direction; use fix "
           "langevin";
  }
  return {};
}

void Gjf::amend_forecasts(const Rows<DriftForecast>& forecasts) {
  const GjfMethod method = method_;
  const bool sets_up = is_setting_up();
  if (takes_short_cut() && !sets_up) {
    const double c3 = method.c3(plain_damping());
    return for_each_in(
        system().particles, group(), "gjf: forecast", KOKKOS_LAMBDA(int i) { forecasts[i].response = c3; });
  }
  const VerletMoves moves(system());
  const Rows<const Vec3> v = system().particles.v.view();
  const Rows<const Vec3> f = sets_up ? system().particles.f.view() : true_force_.view();
  const Rows<const VerletVelocity> verlet = verlet_->view();
  const Rows<const double> rate = rates_;
  const double dt = system().clock.timestep();
  // From a half-step velocity, even the first forces act for two half kicks.
  const double kicks = sets_up && reports_half_step_ ? 2 : 1;
  for_each_in(
      system().particles, group(), "gjf: forecast", KOKKOS_LAMBDA(int i) {
        const Vec3 kick = moves.half_kick_of(i, f[i]);
        forecasts[i] = {(sets_up ? verlet[i].from(v[i]) : v[i] + kick) + kick,
                        kicks * method.c3(dt * rate[i])};
      });
}

void Gjf::follow_late_forces(const Rows<const Vec3>& forces) {
  const GjfMethod method = method_;
  const Rows<Vec3> f = system().particles.f.view();
  const bool sets_up = is_setting_up();
  if (takes_short_cut() && !sets_up) {
    const double c3 = method.c3(plain_damping());
    return for_each_in(
        system().particles, group(), "gjf: late forces",
        KOKKOS_LAMBDA(int i) { f[i] += (c3 - 1) * forces[i]; });
  }
  const VerletMoves moves(system());
  const Rows<Vec3> true_force = true_force_.view();
  const Rows<VerletVelocity> verlet = verlet_->view();
  const Rows<const double> rate = rates_;
  const double dt = system().clock.timestep();
  const bool is_half_step = reports_half_step_;
  for_each_in(
      system().particles, group(), "gjf: late forces", KOKKOS_LAMBDA(int i) {
        if (squared(forces[i]) == 0) return;
        const Vec3 weighted = method.c3(dt * rate[i]) * forces[i];
        const Vec3 kick = moves.half_kick_of(i, weighted);
        for (int axis = 0; axis < 3 && is_half_step; ++axis) verlet[i].offset[axis] += kick[axis];
        if (!sets_up) true_force[i] += weighted;
        // In a step, the atom's force is the one that leads to the reported velocity.
        f[i] += (sets_up ? 1 : (is_half_step ? 0 : 1 / verlet[i].scale)) * weighted - forces[i];
      });
}

}  // namespace mote
