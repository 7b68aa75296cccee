#include "method/gjf.h"

namespace mote {
namespace {

/// The force of a Langevin bath on one particle.
struct PlainBath {
  double friction_per_mass;
  Vec3 noise_per_root_mass;  // 0 along z in two dimensions

  MOTE_INLINE Vec3 operator()(double mass, const Vec3& velocity, const Vec3& noise) const {
    return sqrt(mass) * times(noise_per_root_mass, noise) - (friction_per_mass * mass) * velocity;
  }
};

class Langevin final : public BathFix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Adds the friction and the noise of a heat bath. The atoms also need an integrator, such as fix nve.",
        parameters(),
        concatenated({keywords(),
                      {{"gjf",
                        {arg::choice("velocity", {"no", "yes", "vfull", "vhalf"}).otherwise("no")},
                        "act as fix gjf, method 1; yes is vfull"}}}));
  }

  static std::unique_ptr<Fix> make(const Identity& identity, const Arguments& arguments,
                                   const Context& context) {
    if (arguments["gjf"].is("no")) return std::make_unique<Langevin>(identity, arguments, context);
    return std::make_unique<Gjf>(identity, arguments, context, GjfMethod(), arguments["gjf"].is("vhalf"));
  }

  Langevin(const Identity& identity, const Arguments& arguments, const Context& context)
      : BathFix(identity, {.hooks = {Hook::post_force}, .role = Role::thermostat, .is_memoryless = true},
                arguments, context, NoiseShape::uniform) {}

  // An atom leaves with its half-step velocity, which is hotter than that of whole steps.
  void first_step() override {
    const double damping = damping_at_open_boundary();
    if (damping <= 0.02 || damping >= stability_limit()) return;
    messages().warn(
        "atoms enter and leave the bath of {}, and are up to {:.2g}% too hot outside it; keep timestep / "
        "damp below 0.02",
        identity().label(), 100 * damping / (2 - damping));
  }

  void post_force() override {
    if (is_plain()) return add_plain_forces();
    const Coupling bath = coupling_at(system().clock.noise_tick());
    const Rows<Vec3> f = system().particles.f.view();
    const Rows<const double> mass = system().particles.mass.view();
    const double to_force = system().units.energy_per_mv2;
    for_each_in(
        system().particles, group(), "langevin", KOKKOS_LAMBDA(int i) {
          Vec3 velocity = bath.thermal.velocity(i);
          if (bath.is_anisotropic()) {
            velocity = times(bath.thermal.axes_of(i),
                             bath.orientation[i].scale_along_axes(bath.anisotropy, velocity));
          }
          const Vec3 force = bath.random[i] - (to_force * bath.rate[i] * mass[i]) * velocity;
          f[i] += force;
          bath.note_applied(i, force);
        });
    add_torques(bath);
    if (is_setting_up()) finish_motion();
  }

  void finish_motion() override { tally(system().particles.v.view()); }

  /// The common case, in one pass over the atoms.
  void add_plain_forces() {
    const PlainBath bath{system().units.energy_per_mv2 * common_rate().value(),
                         plain_noise_per_root_mass() * system().box.axes()};
    Particles& atoms = system().particles;
    const Rows<Vec3> f = atoms.f.view();
    const Rows<const Vec3> v = atoms.v.view();
    const Rows<const double> mass = atoms.mass.view();
    for_each_with_noise_in(
        atoms, group(), "langevin", noise_at(system().clock.noise_tick()), shape(),
        KOKKOS_LAMBDA(int i, const Vec3& drawn) { f[i] += bath(mass[i], v[i], drawn); });
  }

 private:
  // A step multiplies the velocity by 1 - dt * rate.
  [[nodiscard]] double stability_limit() const override { return 2; }
};

const bool langevin_registered = fix_styles().add("langevin", {Langevin::syntax(), Langevin::make});

}  // namespace
}  // namespace mote
