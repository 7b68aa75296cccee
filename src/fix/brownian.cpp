#include "KOKKOS/noise_loop.h"
#include "KOKKOS/totals.h"
#include "run/deck_number.h"
#include "run/fault.h"
#include "run/fix.h"

namespace mote {
namespace {

class Brownian final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Moves the atoms without inertia, by their forces and the noise of a heat bath.",
        {arg::real("T").at_least(0).or_variable(), arg::integer("seed").above(0)},
        {{"gamma_t", {arg::real("G").above(0).or_variable().otherwise("1")}, "the friction, a mass per time"},
         {"rng", {arg::choice("shape", {"uniform", "gaussian", "none"}).otherwise("uniform")}}});
  }

  Brownian(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::initial_integrate},
                       .role = Role::thermostatted_integrator,
                       .excludes_thermostats = true}),
        system_(context.system),
        faults_(context.faults),
        target_(arguments["rng"].is("none") ? "0" : arguments["T"].word(), context.quantities),
        gamma_(arguments["gamma_t"].word(), context.quantities),
        noise_(arguments["seed"].integer(), Purpose::brownian_step, identity.id),
        shape_(arguments["rng"].is("gaussian") ? NoiseShape::gaussian : NoiseShape::uniform) {}

  void begin_run() override {
    target_.check(Quantities::Shape::per_atom);
    gamma_.check(Quantities::Shape::per_atom);
  }

  void initial_integrate() override {
    Particles& atoms = system_.particles;
    const AtomNumbers temperature = target_.for_atoms(group());
    const AtomNumbers gamma = gamma_.for_atoms(group());
    if ((gamma_.is_variable() || target_.varies_by_atom()) && !are_fit(temperature, gamma)) return;

    const Rows<Vec3> x = atoms.x.view();
    const Rows<Vec3> v = atoms.v.view();
    const Rows<const Vec3> f = atoms.f.view();
    const Rows<const GroupMask> groups = atoms.groups.view();
    const GroupMask bit = group();
    const Box box = system_.box;
    const Vec3 plane{1, 1, box.dimension == 3 ? 1.0 : 0.0};
    const double dt = system_.clock.timestep();
    const double to_velocity = system_.units.velocity_per_ft_m();
    const double strength = 2 * system_.units.boltzmann / (dt * variance_of(shape_));
    for_each_with_noise(
        "brownian", atoms.count(), atoms.id.view(), noise_.at(system_.clock.noise_tick()), shape_,
        KOKKOS_LAMBDA(int i, const Vec3& drawn) {
          if ((groups[i] & bit) == 0) return;
          const double mobility = to_velocity / gamma[i];
          v[i] = times(plane, mobility * f[i] + sqrt(strength * mobility * temperature[i]) * drawn);
          x[i] += box.grid_step(dt * v[i]);
        });
  }

  bool are_fit(const AtomNumbers& temperature, const AtomNumbers& gamma) {
    const Rows<const AtomId> atom_id = system_.particles.id.view();
    const auto unfit = reduce_in<FirstAtom>(
        system_, group(), "check brownian", KOKKOS_LAMBDA(int i, FirstAtom& found) {
          if (gamma[i] <= 0 || temperature[i] < 0) found.merge({atom_id[i]});
        });
    if (!unfit.exists()) return true;
    faults_.note({system_.clock.step(), Fault::Kind::bad_setting, unfit.id,
                  fmt::format("fix {} gives atom {} a negative temperature, or a friction that is not above "
                              "0; check its variables",
                              id(), unfit.id)});
    return false;
  }

  [[nodiscard]] std::string target() const override { return target_.text(); }

 private:
  System& system_;
  Faults& faults_;
  TargetTemperature target_;
  DeckNumber gamma_;
  NoiseStream noise_;
  NoiseShape shape_;
};

const bool brownian_registered = register_fix<Brownian>("brownian");

}  // namespace
}  // namespace mote
