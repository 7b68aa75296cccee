#include "method/lb_friction.h"

#include "KOKKOS/noise_loop.h"
#include "collective/group_sums.h"
#include "method/unfit_atoms.h"

namespace mote {
namespace {

UnfitAtoms unfit_for(const FluidFriction::Gammas& gamma, const Particles& atoms, double dt) {
  const Rows<const AtomId> id = atoms.id.view();
  return reduce<UnfitAtoms>(
      "check lb/fluid", atoms.count(), KOKKOS_LAMBDA(int i, UnfitAtoms& found) {
        if (gamma[i] < 0) found.negative.merge({id[i]});
        if (gamma[i] * dt >= 2 * gamma.mass[i]) found.unstable.merge({id[i]});
      });
}

}  // namespace

std::vector<Keyword> FluidFriction::keywords() {
  return {
      {"gamma",
       {arg::real("G").at_least(0).or_variable()},
       "the atoms' bare friction, a mass per time; 0 uncouples"},
      {"stencil", {arg::choice("nodes", {"2", "3", "4"}).otherwise("2")}, "trilinear, or Peskin's kernels"}};
}

bool FluidFriction::is_switched_off(const Arguments& arguments) {
  return arguments.given("gamma") && to_real(arguments["gamma"].word()) == 0.0;
}

FluidFriction::FluidFriction(const Identity& fix, const Arguments& arguments, const Context& context)
    : system_(context.system),
      comm_(context.comm),
      faults_(context.faults),
      fix_(fix),
      gamma_(arguments.given("gamma") ? arguments["gamma"].word() : "NULL", context.quantities),
      stencil_(arguments["stencil"].small_integer()),
      noise_(arguments.given("noise") ? arguments["noise"].integer(1) : 0, Purpose::fluid_friction, fix.id),
      coupling_(stencil_, comm_),
      outstanding_(system_.particles, fix.field_name("outstanding momentum")) {}

FluidFriction::Gammas FluidFriction::gammas(const LatticeUnits& units) {
  const AtomNumbers given = gamma_.for_atoms(fix_.group.bit);
  return {given,
          system_.particles.mass.view(),
          system_.particles.groups.view(),
          fix_.group.bit,
          further_group_,
          gamma_.is_null(),
          units.mass(),
          units.time};
}

void FluidFriction::exchange(LatticeFluid& fluid, const FluidGrid& grid, const LatticeUnits& units,
                             double temperature) {
  Particles& atoms = system_.particles;
  const Gammas gamma = gammas(units);
  const bool sets_up = system_.clock.step() == system_.clock.run.first;
  unfit_for(gamma, atoms, system_.clock.timestep())
      .note(faults_, system_.clock, fix_.id, "gamma * timestep / mass");

  const Rows<Vec3> outstanding = outstanding_->view();
  const Rows<const Vec3> x = atoms.x.view();
  const Rows<LatticePoint> points = coupling_.points(atoms.count());
  const Box box = system_.box;
  for_each(
      "lb/fluid: places", atoms.count(), KOKKOS_LAMBDA(int i) {
        points[i] = {grid.coordinates_of(box.wrapped(x[i])),
                     gamma[i] > 0 || (sets_up && squared(outstanding[i]) > 0)};
      });
  fluid.allow_impulses();
  // An atom feels all the momentum that the fluid has been given, also between two of its steps.
  const Rows<const FluidSample> samples = coupling_.interpolate(fluid.view(), 1);

  const Rows<Vec3> f = atoms.f.view();
  const Rows<const Vec3> v = atoms.v.view();
  const Rows<Vec3> to_fluid = to_fluid_.prepare(atoms.count());
  const double dt = system_.clock.timestep();
  const double to_force = system_.units.energy_per_mv2;
  const double strength =
      2 * system_.units.boltzmann * temperature / (to_force * dt * variance_of(NoiseShape::uniform));
  const double recoil = dt / (2 * units.mass());
  const double speed = units.speed();
  const double momentum = units.momentum();
  for_each_with_noise(
      "lb/fluid: friction", atoms.count(), atoms.id.view(), noise_.at(system_.clock.noise_tick()),
      NoiseShape::uniform, KOKKOS_LAMBDA(int i, const Vec3& drawn) {
        const FluidSample& sample = samples[i];
        // The fluid's velocity includes half of this force's own impulse. Solving for the force lowers gamma.
        const double bare = ::fmax(gamma[i], 0);
        const double friction = sample.is_wet() ? bare / (1 + bare * recoil * sample.own_response()) : 0;
        const Vec3 rate = sqrt(strength * friction) * drawn - friction * (v[i] - speed * sample.velocity());
        f[i] += to_force * rate;
        // A run's first forces replace those of the last, for the half kick that is still to come.
        const Vec3 half = (0.5 * dt) * rate;
        const Vec3 given = half + (sets_up ? -1 * outstanding[i] : half);
        outstanding[i] = half;
        to_fluid[i] = sample.is_wet() ? given / (-momentum * sample.weight) : Vec3{};
      });
  coupling_.spread(fluid.view(), to_fluid);
}

Vec3 FluidFriction::momentum_of_atoms() const {
  system_.assign_masses();
  const Rows<const Vec3> v = system_.particles.v.view();
  const Rows<const Vec3> outstanding = outstanding_->view();
  const Rows<const double> mass = system_.particles.mass.view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<3>& sums) {
    sums.add(0, mass[i] * v[i] + outstanding[i]);
  };
  return sum_over<3>(system_, comm_, fix_.group.bit, terms).vector(0);
}

std::optional<FluidFriction::Typical> FluidFriction::typical(const LatticeUnits& units, double viscosity,
                                                             double fluid_nodes) {
  const Gammas gamma = gammas(units);
  const auto sums = sum_over<3>(
      system_, comm_, Groups::all, KOKKOS_LAMBDA(int i, ExactSums<3>& terms) {
        if (gamma[i] > 0) terms.add(0, {1, gamma.mass[i], gamma[i]});
      });
  if (sums.value(0) == 0) return std::nullopt;
  const double bare = sums.value(2) / sums.value(0);
  const double of_fluid = std::max(sums.value(0) / fluid_nodes, 1.0) / units.mass();
  const auto stiffest = reduce<Largest<double>>(
      "lb/fluid: stiffness", system_.particles.count(), KOKKOS_LAMBDA(int i, Largest<double>& rate) {
        rate.merge({gamma[i] * (1 / gamma.mass[i] + of_fluid)});
      });
  // doc/commands/fix_lb_fluid.md says how g was measured.
  const double g = std::array{14.3, 19.4, 25.6}[stencil_ - 2];
  return Typical{sums.value(1) / sums.value(0), bare, 1 / (1 / bare + 1 / (g * viscosity * units.length)),
                 comm_.merged(stiffest).value * system_.clock.timestep(), sums.value(0) == 1};
}

}  // namespace mote
