#include "KOKKOS/noise_loop.h"
#include "run/deck_number.h"
#include "run/fix.h"

namespace mote {
namespace {

/// The force of a Langevin bath on one particle.
struct Bath {
  double friction_per_mass;
  Vec3 noise_per_root_mass;  // for noise that is uniform in (-1/2, 1/2); 0 along z in two dimensions

  MOTE_INLINE Vec3 operator()(double mass, const Vec3& velocity, const Vec3& noise) const {
    return sqrt(mass) * times(noise_per_root_mass, noise) - (friction_per_mass * mass) * velocity;
  }
};

class Langevin final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Adds the friction and the noise of a heat bath. The atoms also need an integrator, such as fix nve.",
        {arg::real("Tstart").at_least(0).or_variable().means("temperature at the start of a run"),
         arg::real("Tstop").at_least(0).or_variable().means(
             "temperature at its end; unused if Tstart is a variable"),
         arg::real("damp").above(0).means("time in which the velocity relaxes"),
         arg::integer("seed").above(0)});
  }

  Langevin(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::post_force}, .role = Role::thermostat, .is_memoryless = true}),
        system_(context.system),
        modify_(context.modify),
        target_(arguments["Tstart"].word(), arguments["Tstop"].word(), context.quantities),
        damp_(arguments["damp"].real()),
        noise_(arguments["seed"].integer(), Purpose::langevin_force, identity.id) {}

  bool modify(const Argument& keyword) override {
    if (keyword.name == "temp") bias_ = modify_.temperature(keyword.word()).id();
    return keyword.name == "temp";
  }

  void begin_run() override {
    target_.check();
    if (!bias_.empty()) static_cast<void>(modify_.temperature(bias_));
    // A step multiplies the velocity by 1 - dt / damp.
    const double dt = system_.clock.timestep();
    if (dt >= 2 * damp_) {
      fail(
          "fix {}: with damp {:g}, the friction is unstable at timestep {:g}; make damp larger than half the "
          "timestep, and best many timesteps",
          id(), damp_, dt);
    }
  }

  void post_force() override {
    const Bath bath = present_bath();
    if (bias_.empty()) {
      const Rows<const Vec3> v = system_.particles.v.view();
      return add_forces(
          KOKKOS_LAMBDA(int i, double mass, const Vec3& noise) { return bath(mass, v[i], noise); });
    }
    const ThermalMotion thermal = modify_.temperature(bias_).thermal_motion();
    add_forces(KOKKOS_LAMBDA(int i, double mass, const Vec3& noise) {
      return bath(mass, thermal.velocity(i), times(thermal.axes_of(i), noise));
    });
  }

  template <class Force>
  void add_forces(const Force& force) {
    Particles& atoms = system_.particles;
    const Rows<Vec3> f = atoms.f.view();
    const Rows<const double> mass = atoms.mass.view();
    const Rows<const GroupMask> groups = atoms.groups.view();
    const GroupMask bit = group();
    for_each_with_noise(
        "langevin", atoms.count(), atoms.id.view(), noise_.at(system_.clock.noise_tick()),
        KOKKOS_LAMBDA(int i, const Vec3& noise) {
          if ((groups[i] & bit) != 0) f[i] += force(i, mass[i], noise);
        });
  }

  [[nodiscard]] std::string target() const override { return target_.text(); }

 private:
  [[nodiscard]] Bath present_bath() const {
    const Units& units = system_.units;
    const double friction = units.energy_per_mv2 / damp_;
    const double variance = 2 * friction * units.boltzmann * target_.value() / system_.clock.timestep();
    const double amplitude = sqrt(12 * variance);
    return {friction, {amplitude, amplitude, system_.box.dimension == 3 ? amplitude : 0}};
  }

  System& system_;
  const Modify& modify_;
  TargetTemperature target_;
  std::string bias_;  // the compute of fix_modify temp
  double damp_;
  NoiseStream noise_;
};

const bool langevin_registered = register_fix<Langevin>("langevin");

}  // namespace
}  // namespace mote
