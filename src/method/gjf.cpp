#include "method/gjf.h"

#include "method/verlet_moves.h"
#include "modify/modify.h"

namespace mote {
namespace {

/// What the method multiplies vectors by: numbers, or for an ellipsoid one along each of its axes.
template <class Factor>
struct GjfFactors {
  Factor c3;
  Factor loss;   // 1 - c2
  Factor scale;  // of the reported velocity in the next half-step velocity
  Factor inverse_scale;
};

MOTE_INLINE GjfFactors<double> gjf_factors(const GjfMethod& method, double a, bool is_half_step) {
  const double c3 = method.c3(a);
  const double scale = sqrt(is_half_step ? c3 : c3 * (1 - a * c3 / 2));
  return {c3, a * c3, scale, 1 / scale};
}

struct AxisFactor {
  Quaternion frame;
  Vec3 values = {};

  MOTE_INLINE Vec3 operator*(const Vec3& a) const { return frame.scale_along_axes(values, a); }
};

/// The principal axes and values of an ellipsoid's friction. If some of the box's axes are left out, they are
/// those of what remains, which one turn about such an axis makes diagonal.
MOTE_INLINE AxisFactor friction_within(const Vec3& axes, const Quaternion& orientation,
                                       const Vec3& anisotropy) {
  if (squared(axes) == 3) return {orientation, anisotropy};
  const auto friction = [&](const Vec3& v) {
    return times(axes, orientation.scale_along_axes(anisotropy, times(axes, v)));
  };
  const auto unit = [](int axis) {
    Vec3 vector;
    vector[axis % 3] = 1;
    return vector;
  };
  const int left_out = axes.x == 0 ? 0 : (axes.y == 0 ? 1 : 2);
  const Vec3 a = unit(left_out + 1);
  const Vec3 b = unit(left_out + 2);
  const double angle = ::atan2(2 * dot(b, friction(a)), dot(a, friction(a)) - dot(b, friction(b))) / 2;
  AxisFactor principal{Quaternion::about(angle * unit(left_out))};
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 direction = principal.frame.rotate(unit(axis));
    principal.values[axis] = dot(direction, friction(direction));
  }
  return principal;
}

MOTE_INLINE GjfFactors<AxisFactor> gjf_factors(const GjfMethod& method, double a, bool is_half_step,
                                               const AxisFactor& friction) {
  GjfFactors<AxisFactor> all{friction, friction, friction, friction};
  for (int axis = 0; axis < 3; ++axis) {
    const GjfFactors<double> one = gjf_factors(method, a * friction.values[axis], is_half_step);
    all.c3.values[axis] = one.c3;
    all.loss.values[axis] = one.loss;
    all.scale.values[axis] = one.scale;
    all.inverse_scale.values[axis] = one.inverse_scale;
  }
  return all;
}

/// Replaces one atom's force. In a step the atom holds its half-step velocity here; when a run is set up, it
/// holds the reported one.
struct GjfForce {
  BathFix::Coupling bath;
  VerletMoves moves;
  FreeAxes free_axes;
  Rows<Vec3> f;
  Rows<const double> mass;
  Rows<Vec3> next_random;
  Rows<Gjf::VerletVelocity> verlet;
  Rows<Vec3> true_force;
  Rows<const Vec3> on_flow;
  double force_per_momentum;
  bool is_half_step;
  bool sets_up;

  /// For an atom outside the region of the bias.
  MOTE_INLINE void leave_alone(int i) const {
    verlet[i] = {};
    true_force[i] = f[i];
    bath.note_applied(i, {});
  }

  template <class Factor>
  MOTE_INLINE void operator()(int i, const GjfFactors<Factor>& c) const {
    const Vec3 velocity = bath.thermal.v[i];
    const Vec3 thermal = bath.thermal.velocity(i);
    const Vec3 flow = velocity - thermal;
    const Vec3 half_step = sets_up ? c.scale * thermal : thermal;
    const Vec3 others = times(free_axes.along(i), f[i]);
    const Vec3 coupled = times(bath.thermal.axes_of(i),
                               on_flow.size() > 0 ? others - times(free_axes.along(i), on_flow[i]) : others);
    const Vec3 earlier = next_random[i];
    const Vec3 lost = c.loss * half_step;
    const Vec3 force = times(free_axes.along(i), c.c3 * (coupled + 0.5 * (earlier + bath.random[i])) -
                                                     (force_per_momentum * mass[i]) * lost);
    f[i] = others - coupled + force;
    next_random[i] = bath.random[i];
    bath.note_applied(i, force - coupled);

    if (sets_up) {
      const Vec3 rest = is_half_step ? f[i] : c.c3 * (coupled + bath.random[i]) - force;
      verlet[i].fit(times(free_axes.along(i), flow + half_step + moves.half_kick_of(i, rest)), velocity);
      return;
    }
    const Vec3 own_part =
        is_half_step ? half_step : half_step - lost + moves.half_kick_of(i, c.c3 * (coupled + earlier));
    const Vec3 rest = is_half_step ? flow : flow + moves.half_kick_of(i, others - coupled);
    const Vec3 reported = times(free_axes.along(i), rest + c.inverse_scale * own_part);
    verlet[i].fit(times(free_axes.along(i), velocity) + moves.half_kick_of(i, f[i]), reported);
    true_force[i] = f[i];
    f[i] = moves.force_for_half_kick(i, reported - velocity);
  }
};

}  // namespace

Gjf::Gjf(const Identity& identity, const Arguments& arguments, const Context& context, GjfMethod method,
         bool reports_half_step)
    : BathFix(identity,
              {.hooks = {Hook::begin_motion, Hook::initial_integrate, Hook::last_force, Hook::final_integrate,
                         Hook::finish_motion},
               .role = Role::thermostat,
               .excludes_thermostats = true,
               .moves_the_unmoved = true},
              arguments, context, NoiseShape::gaussian),
      method_(method),
      reports_half_step_(reports_half_step),
      next_random_(context.system.particles, identity.field_name("next random force")),
      verlet_(context.system.particles, identity.field_name("Verlet velocity")) {}

void Gjf::begin_run() {
  BathFix::begin_run();
  moved_by_others_ = 0;
  shows_whole_steps_ = false;
  has_dynamic_group_ = fixes().is_dynamic(identity().group.name);
  for (const auto& fix : fixes().fixes()) {
    if (fix->traits().integrates() && fix->traits().freedoms.translation) moved_by_others_ |= fix->group();
    shows_whole_steps_ = shows_whole_steps_ || fix->traits().changes_box() || fix->traits().moves_bodies;
  }
  if (method_.number != 7) return;
  if (!common_rate()) fail("fix {}: method 7 needs one damp for all atoms; remove gamma and scale", id());
  const double c2 = method_.given_c2;
  const double fitting = (1 + c2) * log(c2) * log(c2) / (2 * (1 - c2)) / *common_rate();
  if (std::abs(system().clock.timestep() / fitting - 1) > 1e-3) {
    fail("fix {}: method 7 with c2 = {:g} and this damp needs 'timestep {:.8g}', not {:g}", id(), c2, fitting,
         system().clock.timestep());
  }
}

void Gjf::begin_motion() {
  const VerletMoves moves(system());
  const Rows<Vec3> v = system().particles.v.view();
  const Rows<Vec3> f = system().particles.f.view();
  const double plain_scale = needs_no_offset() ? gjf_factors(method_, plain_damping(), true).scale : 0;
  if (takes_short_cut()) {
    return for_each_in(
        system().particles, group(), "gjf: begin",
        KOKKOS_LAMBDA(int i) { v[i] = plain_scale * v[i] + moves.half_kick_of(i, f[i]); });
  }
  const Rows<const VerletVelocity> verlet = verlet_->view();
  for_each_in(
      system().particles, group(), "gjf: begin", KOKKOS_LAMBDA(int i) {
        if (plain_scale == 0 && verlet[i].scale == 0) return;
        const Vec3 wanted =
            plain_scale > 0 ? plain_scale * v[i] + moves.half_kick_of(i, f[i]) : verlet[i].from(v[i]);
        f[i] += moves.force_for_half_kick(i, wanted - v[i]);
      });
}

void Gjf::move_the_unmoved(bool drifts) {
  const GroupMask moved_by_others = moved_by_others_;
  if ((moved_by_others & (Groups::all | group())) != 0) return;
  const VerletMoves moves(system());
  const Rows<const GroupMask> groups = system().particles.groups.view();
  for_each_in(
      system().particles, group(), "gjf: move", KOKKOS_LAMBDA(int i) {
        if ((groups[i] & moved_by_others) != 0) return;
        moves.half_kick(i);
        if (drifts) moves.drift(i);
      });
}

void Gjf::last_force() {
  if (!is_setting_up()) return takes_short_cut() ? replace_plain_forces() : replace_forces();
  const Rows<const Vec3> random = coupling_at(system().clock.noise_tick()).random;
  const Rows<Vec3> next = next_random_->view();
  const Rows<VerletVelocity> verlet = verlet_->view();
  for_each(
      "gjf: first noise", system().particles.count(), KOKKOS_LAMBDA(int i) {
        next[i] = random[i];
        verlet[i] = {};
      });
  replace_forces();
  tally(system().particles.v.view());
}

void Gjf::replace_forces() {
  Particles& atoms = system().particles;
  const double dt = system().clock.timestep();
  const Rows<const Vec3> on_flow = forces_on_flow();
  const Coupling bath = coupling_at(system().clock.noise_tick() + 1);
  rates_ = bath.rate;
  if (!is_setting_up() && (has_dynamic_group_ || bath.thermal.has_region)) {
    follow_crossings(bath.thermal, {0, bath.rate.data()}, bath.temperature);
  }
  const GjfForce replace{bath,
                         VerletMoves(system()),
                         system().free_axes(),
                         atoms.f.view(),
                         atoms.mass.view(),
                         next_random_->view(),
                         verlet_->view(),
                         true_force_.prepare(atoms.count()),
                         on_flow,
                         system().units.energy_per_mv2 / dt,
                         reports_half_step_,
                         is_setting_up()};
  const GjfMethod method = method_;
  const bool is_common = common_rate().has_value();
  const GjfFactors<double> common =
      gjf_factors(method, dt * common_rate().value_or(1 / dt), reports_half_step_);
  for_each_in(
      atoms, group(), "gjf: force", KOKKOS_LAMBDA(int i) {
        if (!replace.bath.thermal.includes(i)) return replace.leave_alone(i);
        const double a = dt * replace.bath.rate[i];
        const GjfFactors<double> mean = is_common ? common : gjf_factors(method, a, replace.is_half_step);
        replace.verlet[i].scale = mean.scale;
        if (!replace.bath.is_anisotropic()) return replace(i, mean);
        const Vec3 axes = times(replace.free_axes.along(i), replace.bath.thermal.axes_of(i));
        replace(i, gjf_factors(method, a, replace.is_half_step,
                               friction_within(axes, replace.bath.orientation[i], replace.bath.anisotropy)));
      });
  add_torques(bath);
}

void Gjf::replace_plain_forces() {
  if (has_dynamic_group_) follow_crossings(thermal_motion(), {common_rate().value()}, {plain_temperature()});
  Particles& atoms = system().particles;
  const Rows<Vec3> f = atoms.f.view();
  const Rows<const Vec3> v = atoms.v.view();
  const Rows<const double> mass = atoms.mass.view();
  const Rows<Vec3> next_random = next_random_->view();
  const Vec3 noise_per_root_mass = plain_noise_per_root_mass() * system().box.axes();
  const double c3 = gjf_factors(method_, plain_damping(), true).c3;
  const double friction_per_mass = system().units.energy_per_mv2 * common_rate().value();
  for_each_with_noise_in(
      atoms, group(), "gjf: force", noise_at(system().clock.noise_tick() + 1), shape(),
      KOKKOS_LAMBDA(int i, const Vec3& drawn) {
        const Vec3 random = sqrt(mass[i]) * times(noise_per_root_mass, drawn);
        f[i] = c3 * (f[i] + 0.5 * (next_random[i] + random) - (friction_per_mass * mass[i]) * v[i]);
        next_random[i] = random;
      });
}

void Gjf::finish_motion() {
  const Rows<Vec3> v = system().particles.v.view();
  const Rows<Vec3> f = system().particles.f.view();
  if (takes_short_cut()) {
    const VerletMoves moves(system());
    const double inverse_scale = gjf_factors(method_, plain_damping(), true).inverse_scale;
    return for_each_in(
        system().particles, group(), "gjf: report",
        KOKKOS_LAMBDA(int i) { v[i] = inverse_scale * (v[i] - moves.half_kick_of(i, f[i])); });
  }
  // The buffer gives up the forces, and takes the velocities that they have worked on.
  const Rows<Vec3> buffer = true_force_.view();
  const Rows<const VerletVelocity> verlet = verlet_->view();
  for_each_in(
      system().particles, group(), "gjf: report", KOKKOS_LAMBDA(int i) {
        f[i] = buffer[i];
        buffer[i] = verlet[i].from(v[i]);
      });
  tally(buffer);
}

}  // namespace mote
