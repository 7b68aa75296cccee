#include "fix/gjf.h"

#include "fix/verlet_moves.h"

namespace mote {
namespace {

struct GjfFactors {
  double c2;
  double c3;
  double scale;  // of the reported velocity in the next half-step velocity
  double inverse_scale;

  MOTE_INLINE GjfFactors(const GjfMethod& method, double a, bool is_half_step)
      : c2(1 - a * method.c3(a)),
        c3(method.c3(a)),
        scale(sqrt(is_half_step ? c3 : c3 * (1 + c2) / 2)),
        inverse_scale(1 / scale) {}
};

Syntax gjf_syntax() {
  return Syntax(
      "A Langevin bath that stays accurate at long timesteps. It moves those atoms that have no integrator.",
      BathFix::parameters(),
      concatenated({{{"vel",
                      {arg::choice("velocity", {"vhalf", "vfull"}).otherwise("vhalf")},
                      "report that of the last half step, or of the step"},
                     {"method",
                      {arg::integer("N").at_least(1).at_most(8).otherwise("1"),
                       arg::real("c2").above(0).at_most(1).optional()},
                      "method 7 takes c2"}},
                    BathFix::keywords()}));
}

std::unique_ptr<Fix> make_gjf(const Identity& identity, const Arguments& arguments, const Context& context) {
  const Argument& method = arguments["method"];
  const bool has_c2 = method.words.size() > 1;
  if (has_c2 != (method.integer() == 7) || (has_c2 && method.real(1) == 1)) {
    fail("fix gjf: method 7, and no other, takes a c2 between 0 and 1");
  }
  return std::make_unique<Gjf>(identity, arguments, context,
                               GjfMethod{method.small_integer(), has_c2 ? method.real(1) : 0},
                               arguments["vel"].is("vhalf"));
}

const bool gjf_registered = fix_styles().add("gjf", {gjf_syntax(), make_gjf});

}  // namespace

Gjf::Gjf(const Identity& identity, const Arguments& arguments, const Context& context, GjfMethod method,
         bool reports_half_step)
    : BathFix(identity,
              {.hooks = {Hook::begin_motion, Hook::last_force, Hook::finish_motion},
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
  for (const auto& fix : fixes().fixes()) {
    if (fix->traits().integrates() && fix->traits().freedoms.translation) moved_by_others_ |= fix->group();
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
  const Rows<const GroupMask> groups = system().particles.groups.view();
  const Rows<const VerletVelocity> verlet = verlet_->view();
  const GroupMask moved_by_others = moved_by_others_;
  for_each_in(
      system().particles, group(), "gjf: begin", KOKKOS_LAMBDA(int i) {
        if (verlet[i].scale != 0) v[i] = verlet[i].from(v[i]);
        if ((groups[i] & moved_by_others) != 0) return;
        moves.half_kick(i);
        moves.drift(i);
      });
}

void Gjf::last_force() {
  if (!is_setting_up()) return replace_forces<false>();
  const Rows<const Vec3> random = coupling_at(system().clock.noise_tick()).random;
  const Rows<Vec3> next = next_random_->view();
  for_each("gjf: first noise", system().particles.count(), KOKKOS_LAMBDA(int i) { next[i] = random[i]; });
  replace_forces<true>();
  tally();
}

// In a step the atoms hold the half-step velocity here. When a run is set up, they hold the reported one.
template <bool sets_up>
void Gjf::replace_forces() {
  Particles& atoms = system().particles;
  const Coupling bath = coupling_at(system().clock.noise_tick() + 1);
  const VerletMoves moves(system());
  const Rows<Vec3> f = atoms.f.view();
  const Rows<const Vec3> v = atoms.v.view();
  const Rows<const double> mass = atoms.mass.view();
  const Rows<Vec3> next_random = next_random_->view();
  const Rows<VerletVelocity> verlet = verlet_->view();
  const Rows<Vec3> reported = reported_.prepare(atoms.count());
  const GjfMethod method = method_;
  const bool is_half_step = reports_half_step_;
  const double dt = system().clock.timestep();
  const double to_force = system().units.energy_per_mv2;
  const bool is_common = common_rate().has_value();
  const GjfFactors common(method, dt * common_rate().value_or(0), is_half_step);

  for_each_in(
      atoms, group(), "gjf: force", KOKKOS_LAMBDA(int i) {
        const GjfFactors c = is_common ? common : GjfFactors(method, dt * bath.rate[i], is_half_step);
        const Vec3 axes = bath.thermal.axes_of(i);
        const Vec3 thermal = bath.thermal.velocity(i);
        const Vec3 flow = v[i] - thermal;
        const Vec3 half_step = sets_up ? c.scale * thermal : thermal;
        const Vec3 coupled = times(axes, f[i]);
        const Vec3 free = f[i] - coupled;
        const Vec3 earlier = next_random[i];
        const Vec3 force = c.c3 * (coupled + 0.5 * (earlier + bath.random[i]) -
                                   (to_force * bath.rate[i] * mass[i]) * half_step);
        f[i] = free + force;
        next_random[i] = bath.random[i];
        bath.note_applied(i, force - coupled);

        verlet[i].scale = c.scale;
        if (sets_up) {
          const Vec3 rest = is_half_step ? force : c.c3 * (coupled + bath.random[i]) - force;
          verlet[i].fit(flow + half_step + moves.half_kick_of(i, rest), v[i]);
        } else if (is_half_step) {
          reported[i] = flow + c.inverse_scale * half_step;
        } else {
          reported[i] = flow + (c.c2 * c.inverse_scale) * half_step +
                        moves.half_kick_of(i, free + (c.c3 * c.inverse_scale) * (coupled + earlier));
        }
      });
}

void Gjf::finish_motion() {
  const VerletMoves moves(system());
  const Rows<Vec3> v = system().particles.v.view();
  const Rows<const GroupMask> groups = system().particles.groups.view();
  const Rows<const Vec3> reported = reported_.view();
  const Rows<VerletVelocity> verlet = verlet_->view();
  const GroupMask moved_by_others = moved_by_others_;
  if ((moved_by_others & (Groups::all | group())) == 0) {
    for_each_in(
        system().particles, group(), "gjf: half kick", KOKKOS_LAMBDA(int i) {
          if ((groups[i] & moved_by_others) == 0) moves.half_kick(i);
        });
  }
  tally();
  for_each_in(
      system().particles, group(), "gjf: report", KOKKOS_LAMBDA(int i) {
        verlet[i].fit(v[i], reported[i]);
        v[i] = reported[i];
      });
}

}  // namespace mote
