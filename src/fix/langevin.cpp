#include "fix/gjf.h"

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
                        "act as fix gjf, method 1; yes is vfull"},
                       {"omega", {arg::yes_no().otherwise("no")}, "only no: point particles do not rotate"},
                       {"angmom", {arg::real("factor").or_word("no").otherwise("no")}, "the same"}}}));
  }

  static std::unique_ptr<Fix> make(const Identity& identity, const Arguments& arguments,
                                   const Context& context) {
    if (arguments["omega"].yes() || !arguments["angmom"].is("no")) {
      fail(
          "fix langevin: the atoms are point particles, which have no rotation to thermostat; remove omega "
          "and angmom");
    }
    if (arguments["gjf"].is("no")) return std::make_unique<Langevin>(identity, arguments, context);
    return std::make_unique<Gjf>(identity, arguments, context, GjfMethod(), arguments["gjf"].is("vhalf"));
  }

  Langevin(const Identity& identity, const Arguments& arguments, const Context& context)
      : BathFix(identity, {.hooks = {Hook::post_force}, .role = Role::thermostat, .is_memoryless = true},
                arguments, context, NoiseShape::uniform) {}

  void post_force() override {
    if (is_plain()) return add_plain_forces();
    const Coupling bath = coupling_at(system().clock.noise_tick());
    const Rows<Vec3> f = system().particles.f.view();
    const Rows<const double> mass = system().particles.mass.view();
    const double to_force = system().units.energy_per_mv2;
    for_each_in(
        system().particles, group(), "langevin", KOKKOS_LAMBDA(int i) {
          const Vec3 force = bath.random[i] - (to_force * bath.rate[i] * mass[i]) * bath.thermal.velocity(i);
          f[i] += force;
          bath.note_applied(i, force);
        });
    if (is_setting_up()) tally();
  }

  void finish_motion() override { tally(); }

  /// The common case, in one pass over the atoms.
  void add_plain_forces() {
    const double friction = system().units.energy_per_mv2 * common_rate().value();
    const double variance =
        2 * friction * system().units.boltzmann * temperature() / system().clock.timestep();
    const double amplitude = sqrt(variance / variance_of(shape()));
    const PlainBath bath{friction, {amplitude, amplitude, system().box.dimension == 3 ? amplitude : 0}};

    Particles& atoms = system().particles;
    const Rows<Vec3> f = atoms.f.view();
    const Rows<const Vec3> v = atoms.v.view();
    const Rows<const double> mass = atoms.mass.view();
    const Rows<const GroupMask> groups = atoms.groups.view();
    const GroupMask bit = group();
    for_each_with_noise(
        "langevin", atoms.count(), atoms.id.view(), noise(), shape(),
        KOKKOS_LAMBDA(int i, const Vec3& drawn) {
          if ((groups[i] & bit) != 0) f[i] += bath(mass[i], v[i], drawn);
        });
  }

 private:
  // A step multiplies the velocity by 1 - dt * rate.
  [[nodiscard]] double stability_limit() const override { return 2; }
};

const bool langevin_registered = fix_styles().add("langevin", {Langevin::syntax(), Langevin::make});

}  // namespace
}  // namespace mote
