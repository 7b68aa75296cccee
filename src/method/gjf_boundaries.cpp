// Where a Gjf bath meets plain dynamics: at the edge of its group, and in the flow of its bias.
#include "method/gjf.h"
#include "method/verlet_moves.h"

namespace mote {

// In the bath an atom moves by sqrt(c3) times its thermal velocity, so it takes longer to leave than to
// enter.
void Gjf::first_step() {
  const double damping = damping_at_open_boundary();
  const double excess = damping > 0 ? 1 / sqrt(method_.c3(damping)) - 1 : 0;
  if (excess < 0.01) return;
  messages().warn(
      "atoms enter and leave the bath of {}, and where that goes by their place, it raises their density by "
      "{:.2g}%; keep timestep / damp below 0.02",
      identity().label(), 100 * excess);
}

// In the bath, the half-step velocity is sqrt(c3) times a Maxwell one, and the noise that is still to come
// has the mean gamma times that velocity, with c1 of its variance left.
void Gjf::follow_crossings(const ThermalMotion& thermal, const AtomNumbers& rate,
                           const AtomNumbers& temperature) {
  const Particles& atoms = system().particles;
  const Rows<Vec3> v = atoms.v.view();
  const Rows<const double> mass = atoms.mass.view();
  const Rows<const AtomId> id = atoms.id.view();
  const Rows<const GroupMask> groups = atoms.groups.view();
  const Rows<Vec3> next_random = next_random_->view();
  const Rows<VerletVelocity> verlet = verlet_->view();
  const GroupMask bit = group();
  const FreeAxes free = system().free_axes();
  const GjfMethod method = method_;
  const Noise noise = noise_at(system().clock.noise_tick());
  const NoiseShape noise_shape = shape();
  const double dt = system().clock.timestep();
  const double to_force = system().units.energy_per_mv2;
  const double strength = 2 * system().units.boltzmann / (dt * variance_of(noise_shape));
  const double common_root = common_rate() ? sqrt(method.c3(plain_damping())) : 0;
  for_each(
      "gjf: crossings", atoms.count(), KOKKOS_LAMBDA(int i) {
        const bool is_in_bath = (groups[i] & bit) != 0 && thermal.includes(i);
        if (is_in_bath == (verlet[i].scale > 0)) return;
        const Vec3 axes = times(free.along(i), thermal.axes);
        const Vec3 heat = times(axes, thermal.flow.size() > 0 ? v[i] - thermal.flow[i] : v[i]);
        if (!is_in_bath) {
          v[i] += (1 / (common_root > 0 ? common_root : verlet[i].scale) - 1) * heat;
          verlet[i] = {};
          return;
        }
        const double a = dt * rate[i];
        const double root = sqrt(method.c3(a));
        const double gamma = to_force * rate[i] * mass[i];
        const double spread = sqrt((1 - a * method.c3(a) / 2) * strength * gamma * temperature[i]);
        v[i] += (root - 1) * heat;
        next_random[i] = (gamma * root) * heat + spread * times(axes, drawn_for(id[i], noise, noise_shape));
        verlet[i].scale = root;
      });
}

// A bias is linear in the velocities, so a trial kick shows what the forces do to it.
Rows<const Vec3> Gjf::forces_on_flow() {
  if (!has_bias()) return {};
  const Rows<const Vec3> flow = thermal_motion().flow;
  if (comm().max(flow.size() > 0) == 0) return {};
  const Particles& atoms = system().particles;
  const Rows<Vec3> v = atoms.v.view();
  const Rows<const Vec3> f = atoms.f.view();
  const Rows<const GroupMask> groups = atoms.groups.view();
  const Rows<Vec3> held = true_force_.prepare(atoms.count());
  const Rows<Vec3> result = force_on_flow_.prepare(atoms.count());
  const VerletMoves moves(system());
  const FreeAxes free = system().free_axes();
  const GroupMask moved = fixes().moved_groups();
  for_each(
      "gjf: trial kick", atoms.count(), KOKKOS_LAMBDA(int i) {
        held[i] = v[i];
        result[i] = flow[i];
        if ((groups[i] & moved) != 0) v[i] += moves.half_kick_of(i, times(free.along(i), f[i]));
      });
  ++system().revision;
  const Rows<const Vec3> kicked = thermal_motion().flow;
  for_each(
      "gjf: force on flow", atoms.count(), KOKKOS_LAMBDA(int i) {
        result[i] = moves.force_for_half_kick(i, kicked[i] - result[i]);
        v[i] = held[i];
      });
  ++system().revision;
  return result;
}

}  // namespace mote
