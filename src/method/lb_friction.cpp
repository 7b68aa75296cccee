#include "method/lb_friction.h"

#include "KOKKOS/noise_loop.h"
#include "collective/group_sums.h"
#include "method/unfit_atoms.h"
#include "method/verlet_moves.h"
#include "modify/flow.h"

namespace mote {
namespace {

/// How the atoms are about to drift in this step, before the friction.
struct Drifts {
  VerletMoves moves;
  FreeAxes axes;
  Rows<const Vec3> v;
  Rows<const Vec3> f;
  Rows<const GroupMask> groups;
  GroupMask moved;
  GroupMask held;
  GroupMask sites;

  [[nodiscard]] MOTE_INLINE bool is_site(int i) const { return (groups[i] & sites) != 0; }
  [[nodiscard]] MOTE_INLINE bool is_moved(int i) const { return (groups[i] & (moved | sites)) != 0; }
  [[nodiscard]] MOTE_INLINE bool is_free(int i) const {
    return is_moved(i) && (groups[i] & (held | sites)) == 0;
  }
  [[nodiscard]] MOTE_INLINE Vec3 velocity(int i) const {
    return is_moved(i) && !is_site(i) ? times(axes.along(i), v[i] + moves.half_kick_of(i, f[i])) : v[i];
  }
};

UnfitAtoms unfit_for(const FluidFriction::Gammas& gamma, const Drifts& drifts, const Particles& atoms,
                     double dt) {
  const Rows<const AtomId> id = atoms.id.view();
  return reduce<UnfitAtoms>(
      "check lb/fluid", atoms.count(), KOKKOS_LAMBDA(int i, UnfitAtoms& found) {
        if (gamma[i] < 0) found.negative.merge({id[i]});
        if (gamma[i] * dt >= 2 * gamma.mass[i] && drifts.is_moved(i) && !drifts.is_free(i) &&
            !drifts.is_site(i))
          found.unstable.merge({id[i]});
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
      modify_(context.modify),
      faults_(context.faults),
      fix_(fix),
      gamma_(arguments.given("gamma") ? arguments["gamma"].word() : "NULL", context.quantities),
      stencil_(arguments["stencil"].small_integer()),
      noise_(arguments.given("noise") ? arguments["noise"].integer(1) : 0, Purpose::fluid_friction, fix.id),
      coupling_(stencil_, comm_),
      force_(system_.particles, fix.field_name("friction")),
      outstanding_(system_.particles, fix.field_name("outstanding momentum")) {}

void FluidFriction::begin_run() {
  gamma_.check(Quantities::Shape::per_atom);
  moved_ = modify_.groups_of(&Traits::moves_by_inertia);
  GroupMask limited_to = 0;
  held_ = tracers_ = 0;
  for (const auto& fix : modify_.fixes()) {
    if (fix->traits().limits_fluid_coupling) limited_to |= fix->group();
    if (fix->traits().replaces_forces) held_ |= fix->group();
    if (dynamic_cast<const CarriedByFlow*>(fix.get())) tracers_ |= fix->group();
    if (fix->id() == fix_.id) held_ = 0;
  }
  further_group_ = limited_to == 0 ? Groups::all : limited_to;
}

FluidFriction::Gammas FluidFriction::gammas(const LatticeUnits& units) {
  const AtomNumbers given = gamma_.for_atoms(fix_.group.bit);
  return {given,
          system_.particles.mass.view(),
          system_.particles.groups.view(),
          fix_.group.bit,
          further_group_,
          tracers_,
          gamma_.is_null(),
          units.mass(),
          units.time};
}

void FluidFriction::exchange(LatticeSolvent& solvent, bool sets_up) {
  Particles& atoms = system_.particles;
  const LatticeUnits units = solvent.units();
  const Gammas gamma = gammas(units);
  const double dt = system_.clock.timestep();
  const Rows<Vec3> f = atoms.f.view();
  const Rows<const Vec3> v = atoms.v.view();
  const Drifts drifts{VerletMoves(system_), system_.free_axes(), v, f, atoms.groups.view(), moved_, held_,
                      system_.sites()};
  unfit_for(gamma, drifts, atoms, dt).note(faults_, system_.clock, fix_.id, "gamma * timestep / mass");

  const Rows<Vec3> force = force_->view();
  const Rows<Vec3> outstanding = outstanding_->view();
  const Rows<const Vec3> x = atoms.x.view();
  const Rows<LatticePoint> points = coupling_.points(atoms.count());
  const Box box = system_.box;
  const FluidGrid grid = solvent.grid();
  for_each(
      "lb/fluid: places", atoms.count(), KOKKOS_LAMBDA(int i) {
        const bool is_owed = squared(outstanding[i]) > 0;
        if (!sets_up && !is_owed) f[i] -= times(drifts.axes.along(i), force[i]);
        const double ahead = sets_up || !drifts.is_moved(i) ? 0 : (drifts.is_free(i) ? 0.5 * dt : dt);
        points[i] = {grid.coordinates_of(box.wrapped(box.wrapped(x[i]) + ahead * drifts.velocity(i))),
                     gamma[i] > 0 || (sets_up && is_owed)};
      });
  solvent.fluid().allow_impulses();
  // An atom feels all the momentum that the fluid has been given, also between two of its steps.
  const Rows<const PointFlow> flows = coupling_.interpolate(solvent.fluid().view(), 1);

  const Rows<Vec3> to_fluid = to_fluid_.prepare(atoms.count());
  const double to_force = system_.units.energy_per_mv2;
  const double strength = 2 * system_.units.boltzmann * solvent.temperature() /
                          (to_force * dt * variance_of(NoiseShape::uniform));
  const double per_node_mass = 1 / units.mass();
  const double speed = units.speed();
  const double per_momentum = 1 / units.momentum();
  for_each_with_noise(
      "lb/fluid: friction", atoms.count(), atoms.id.view(), noise_.at(system_.clock.noise_tick()),
      NoiseShape::uniform, KOKKOS_LAMBDA(int i, const Vec3& drawn) {
        const PointFlow& flow = flows[i];
        const bool acts_at_once = drifts.is_free(i) && !sets_up;
        const double bare = flow.density > 0 ? ::fmax(gamma[i], 0) : 0;
        const Vec3 slip = (sets_up ? v[i] : drifts.velocity(i)) - speed * flow.velocity;
        // The slip is the mean of that before and after the impulse. Solving for the impulse lowers gamma.
        const Vec3 one{1, 1, 1};
        const double of_fluid = 1 + 0.5 * dt * bare * per_node_mass * flow.response;
        const Vec3 lowering =
            of_fluid * one + (acts_at_once ? 0.5 * dt * bare / gamma.mass[i] : 0) * drifts.axes.along(i);
        // Where the force lags behind, this much noise gives the atom the fluid's temperature.
        const double noise = sqrt(strength * bare * (drifts.is_moved(i) && !acts_at_once ? of_fluid : 1));
        force[i] = to_force * over(noise * drawn - bare * slip, lowering);
        if (acts_at_once) f[i] += times(drifts.axes.along(i), force[i]);
        // A run's first forces replace those of the last, for the half kick that is still to come.
        const Vec3 impulse = (dt / to_force) * force[i];
        const Vec3 owed = drifts.is_free(i) ? Vec3{} : 0.5 * impulse;
        to_fluid[i] = -per_momentum * (sets_up ? owed - outstanding[i] : impulse);
        outstanding[i] = owed;
      });
  solvent.receive(coupling_, to_fluid);
}

void FluidFriction::add_forces() {
  const Rows<Vec3> f = system_.particles.f.view();
  const Rows<const Vec3> force = force_->view();
  for_each("lb/fluid: force", system_.particles.count(), KOKKOS_LAMBDA(int i) { f[i] += force[i]; });
}

void FluidFriction::sample_fluid(LatticeSolvent& solvent, const Rows<const Vec3>& places,
                                 const Rows<Vec3>& velocities) {
  const auto count = static_cast<int>(places.size());
  const Rows<LatticePoint> points = coupling_.points(count);
  const Box box = system_.box;
  const FluidGrid grid = solvent.grid();
  for_each(
      "lb/fluid: samples", count,
      KOKKOS_LAMBDA(int k) { points[k] = {grid.coordinates_of(box.wrapped(places[k])), true}; });
  solvent.fluid().allow_impulses();
  const Rows<const PointFlow> flows = coupling_.interpolate(solvent.fluid().view(), 1);
  const double speed = solvent.units().speed();
  for_each(
      "lb/fluid: velocities", count, KOKKOS_LAMBDA(int k) { velocities[k] = speed * flows[k].velocity; });
}

void FluidFriction::push_fluid(LatticeSolvent& solvent, const Rows<const Vec3>& places,
                               const Rows<const Vec3>& momenta) {
  const auto count = static_cast<int>(places.size());
  const Rows<LatticePoint> points = coupling_.points(count);
  const Rows<Vec3> to_fluid = to_fluid_.prepare(count);
  const Box box = system_.box;
  const FluidGrid grid = solvent.grid();
  const double unit = solvent.units().momentum();
  for_each(
      "lb/fluid: pushes", count, KOKKOS_LAMBDA(int k) {
        points[k] = {grid.coordinates_of(box.wrapped(places[k])), squared(momenta[k]) > 0};
        to_fluid[k] = momenta[k] / unit;
      });
  solvent.fluid().allow_impulses();
  coupling_.interpolate(solvent.fluid().view(), 1);
  solvent.receive(coupling_, to_fluid);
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
  const GroupMask sites = system_.sites();  // which have no mass to speak of
  const auto sums = sum_over<3>(
      system_, comm_, Groups::all, KOKKOS_LAMBDA(int i, ExactSums<3>& terms) {
        if (gamma[i] > 0 && (gamma.groups[i] & sites) == 0) terms.add(0, {1, gamma.mass[i], gamma[i]});
      });
  if (sums.value(0) == 0) return std::nullopt;
  const double bare = sums.value(2) / sums.value(0);
  const double per_node_mass = 1 / units.mass();
  const auto stiffest = reduce<Largest<double>>(
      "lb/fluid: stiffness", system_.particles.count(), KOKKOS_LAMBDA(int i, Largest<double>& rate) {
        if ((gamma.groups[i] & sites) == 0) rate.merge({gamma[i] * (1 / gamma.mass[i] + per_node_mass)});
      });
  // doc/commands/fix_lb_fluid.md says how g was measured.
  const double g = std::array{14.3, 19.4, 25.6}[stencil_ - 2];
  return Typical{sums.value(1) / sums.value(0), bare, 1 / (1 / bare + 1 / (g * viscosity * units.length)),
                 comm_.merged(stiffest).value * system_.clock.timestep(),
                 bare * system_.clock.timestep() * per_node_mass * (sums.value(0) - 1) / fluid_nodes};
}

}  // namespace mote
