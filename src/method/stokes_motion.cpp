#include "method/stokes_motion.h"

#include "KOKKOS/noise_loop.h"
#include "collective/capacity.h"
#include "collective/group_sums.h"
#include "system/rotors.h"

namespace mote {
namespace {

/// An atom, as the host needs it.
struct SphereRecord {
  Bead bead;
  Vec3 free_axes;
  bool is_member;
};

std::vector<SphereRecord> sphere_records(const System& system, GroupMask group, double common_radius,
                                         bool rotates) {
  const Particles& atoms = system.particles;
  const Rotors rotors(system);
  const Rows<const Vec3> x = atoms.x.view();
  const Rows<const Vec3> f = atoms.f.view();
  const Rows<const AtomId> id = atoms.id.view();
  const Box box = system.box;
  Buffer<SphereRecord> buffer;
  const Rows<SphereRecord> records = buffer.zeroed(atoms.count());
  for_each_in(
      atoms, group, "stokes: spheres", KOKKOS_LAMBDA(int i) {
        const Vec3 free = rotors.free.along(i);
        records[i] = {
            {box.wrapped(x[i]), times(free, f[i]), rotates ? rotors.free_part(i, rotors.torque[i]) : Vec3{},
             id[i], common_radius > 0 ? common_radius : rotors.radius[i]},
            free,
            true};
      });
  return buffer.copy_to_vector();
}

void move_spheres(System& system, GroupMask group, const Rows<const BeadMotion>& motions, double fluidity,
                  bool rotates) {
  const Rotors rotors(system);
  const Rows<Vec3> x = system.particles.x.view();
  const Rows<Vec3> v = system.particles.v.view();
  const Box box = system.box;
  const double dt = system.clock.timestep();
  for_each_in(
      system.particles, group, "stokes: move", KOKKOS_LAMBDA(int i) {
        v[i] = fluidity * times(rotors.free.along(i), motions[i].velocity);
        x[i] += box.grid_step(dt * v[i]);
        if (!rotates) return;
        const Vec3 omega = fluidity * rotors.free_part(i, motions[i].spin);
        if (rotors.omega.size() > 0) rotors.omega[i] = omega;
        rotors.turn(i, Quaternion::about(dt * omega));
      });
}

}  // namespace

Syntax StokesMotion::syntax_with(std::string summary, const std::vector<Keyword>& keywords) {
  return Syntax(
      std::move(summary), {arg::real("T").at_least(0).or_variable(), arg::integer("seed").above(0)},
      concatenated({{{"viscosity", {arg::real("ETA").above(0)}, "required; a mass per length and time"},
                     {"radius", {arg::real("A").above(0)}, "of all atoms, in place of their own"}},
                    keywords}));
}

StokesMotion::StokesMotion(const Identity& identity, const Arguments& arguments, const Context& context,
                           bool rotates)
    : Fix(identity, {.hooks = {Hook::initial_integrate},
                     .role = Role::thermostatted_integrator,
                     .freedoms = {.rotation = rotates},
                     .is_memoryless = true,
                     .excludes_thermostats = true,
                     .is_overdamped = true}),
      system_(context.system),
      comm_(context.comm),
      temperature_(arguments["T"].word(), context.quantities),
      seed_(arguments["seed"].integer()),
      viscosity_(arguments.given("viscosity") ? arguments["viscosity"].real() : 0),
      radius_(arguments.given("radius") ? arguments["radius"].real() : 0) {
  if (viscosity_ == 0) fail("fix {} needs the solvent's viscosity; add 'viscosity ETA'", identity.style);
  if (radius_ == 0 && !system_.radius())
    fail("fix {} needs a radius; add 'radius A', or use atom_style sphere", identity.style);
  if (system_.box.dimension == 2) {
    fail("fix {} needs three dimensions; for spheres in a plane, add 'fix freeze/axes z' there",
         identity.style);
  }
}

void StokesMotion::Census::merge(const Census& other) {
  *this = {beads + other.beads, has_frozen_axes || other.has_frozen_axes, std::min(smallest, other.smallest),
           std::max(largest, other.largest)};
}

void StokesMotion::require_memory(double bytes, const Census& census, std::string_view remedy) const {
  comm_.on_root([&] {
    if (bytes < 0.9 * installed_memory()) return;
    fail("fix {} would need {:.3g} GB for the matrix of {} spheres, and this machine has {:.3g} GB; {}", id(),
         bytes * 1e-9, census.beads, installed_memory() * 1e-9, remedy);
  });
}

StokesMotion::Members StokesMotion::find_members() const {
  Members members;
  const std::vector<SphereRecord> records =
      sphere_records(system_, group(), radius_, traits().freedoms.rotation);
  for (int row = 0; row < std::ssize(records); ++row) {
    const auto& [bead, free_axes, is_member] = records[row];
    if (!is_member) continue;
    members.beads.push_back(bead);
    members.beads.back().home = comm_.rank();
    members.beads.back().row = static_cast<int>(members.rows.size());
    members.rows.push_back(row);
    members.free_axes.push_back(free_axes);
    const double free = squared(free_axes);
    members.census.merge({1, free > 0 && free < 3, {bead.radius, bead.id}, {bead.radius, bead.id}});
  }
  members.census = comm_.merged(members.census);
  if (const auto [radius, atom] = members.census.smallest; radius <= 0) {
    fail("fix {} cannot move atom {}, which is a point; give it a diameter, or add 'radius A'", id(), atom);
  }
  return members;
}

void StokesMotion::begin_run() {
  temperature_.check();
  if (count_shared(system_, comm_, group(), system_.sites()) > 0) {
    fail("fix {} would take virtual sites for fixed spheres; leave them out of its group", id());
  }
  solver_for(find_members().census, system_.box);
}

void StokesMotion::initial_integrate() {
  Members members = find_members();
  if (members.census.beads == 0) return;
  const std::vector<BeadMotion> motions = motions_of(members);
  std::vector<BeadMotion> by_row(system_.particles.count());
  for (std::size_t k = 0; k < motions.size(); ++k) by_row[members.rows[k]] = motions[k];
  move_spheres(system_, group(), motions_.assign(by_row), fluidity(), traits().freedoms.rotation);
}

std::vector<BeadMotion> StokesMotion::motions_of(Members& members) {
  const Box& box = system_.box;
  StokesSolver& solver = solver_for(members.census, box);
  const auto noise = [&](Purpose purpose) {
    return NoiseStream(seed_, purpose, id()).at(system_.clock.noise_tick());
  };
  const double kt = system_.units.boltzmann * temperature_.value();
  const Agitation agitation{sqrt(2 * kt / (fluidity() * system_.clock.timestep())),
                            noise(Purpose::stokes_step), noise(Purpose::stokes_turn),
                            noise(Purpose::stokes_waves), kt * fluidity() * system_.clock.timestep()};
  const double probe = drift_probe(members.census) * members.census.smallest.radius;
  if (kt == 0 || probe == 0) return solver.motions(members.beads, box, agitation);

  // A random finite difference (Delong and others 2014): the mean of (M(x + probe W) - M(x)) W / probe
  // is div M.
  const Noise directions = noise(Purpose::stokes_drift);
  std::vector<Bead> probed = members.beads;
  for (std::size_t k = 0; k < probed.size(); ++k) {
    Bead& bead = probed[k];
    const Vec3 direction = std::sqrt(12) * times(members.free_axes[k], directions.centred(bead.id));
    bead.x = box.wrapped(bead.x + box.grid_step(probe * direction));
    bead.force = (kt / probe) * direction;
    bead.torque = {};
    members.beads[k].force -= bead.force;
  }
  const std::vector<BeadMotion> drift = solver.motions(probed, box, {.heat = agitation.heat});
  std::vector<BeadMotion> motions = solver.motions(members.beads, box, agitation);
  for (std::size_t k = 0; k < motions.size(); ++k) {
    motions[k] = {motions[k].velocity + drift[k].velocity, motions[k].spin + drift[k].spin};
  }
  return motions;
}

}  // namespace mote
