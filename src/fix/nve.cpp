#include "run/fix.h"

namespace mote {
namespace {

/// Velocity Verlet.
class Nve final : public Fix {
 public:
  static Syntax syntax() { return Syntax("Moves the atoms by Newton's equations, with velocity Verlet."); }

  Nve(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Fix(identity, {{Hook::initial_integrate, Hook::final_integrate}, Role::integrator}),
        system_(context.system) {}

  void initial_integrate() override {
    Particles& atoms = system_.particles;
    const Rows<Vec3> x = atoms.x.view();
    const Rows<Vec3> v = atoms.v.view();
    const Rows<const Vec3> f = atoms.f.view();
    const Rows<const double> mass = atoms.mass.view();
    const Box box = system_.box;
    const double dt = system_.clock.timestep();
    const double kick = half_kick();
    for_each_in(
        atoms, group(), "nve: kick and drift", KOKKOS_LAMBDA(int i) {
          const Vec3 velocity = v[i] + (kick / mass[i]) * f[i];
          v[i] = velocity;
          x[i] += box.grid_step(dt * velocity);
        });
  }

  void final_integrate() override {
    Particles& atoms = system_.particles;
    const Rows<Vec3> v = atoms.v.view();
    const Rows<const Vec3> f = atoms.f.view();
    const Rows<const double> mass = atoms.mass.view();
    const double kick = half_kick();
    for_each_in(atoms, group(), "nve: kick", KOKKOS_LAMBDA(int i) { v[i] += (kick / mass[i]) * f[i]; });
  }

 private:
  [[nodiscard]] double half_kick() const {
    return 0.5 * system_.clock.timestep() * system_.units.velocity_per_ft_m();
  }

  System& system_;
};

const bool nve_registered = register_fix<Nve>("nve");

}  // namespace
}  // namespace mote
