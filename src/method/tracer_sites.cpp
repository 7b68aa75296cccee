#include "method/tracer_sites.h"

namespace mote {

void TracerSites::begin_run() {
  VirtualSites::begin_run();
  if (!system().clock.running) return;
  if (fixes().loop() == Modify::Loop::minimization) {
    fail("the tracers of fix {0} cannot move in a minimization, where the fluid rests; put 'unfix {0}' first",
         id());
  }
  flow_ = dynamic_cast<Flow*>(fix_with_flow(fixes()));
  if (!flow_) fail("the tracers of fix {} have no fluid to follow; add a fix lb/fluid", id());
}

// At rest, they are left alone by any other integrator.
void TracerSites::begin_motion() {
  const Rows<Vec3> v = system().particles.v.view();
  const Rows<Vec3> f = system().particles.f.view();
  for_each_in(system().particles, group(), "tracers: stop", KOKKOS_LAMBDA(int i) { v[i] = f[i] = {}; });
}

Rows<const Vec3> TracerSites::list_sites() {
  const Particles& atoms = system().particles;
  const Rows<int> offsets = offsets_.zeroed(atoms.count() + 1);
  for_each_in(atoms, group(), "tracers: count", KOKKOS_LAMBDA(int i) { offsets[i] = 1; });
  const int count = exclusive_scan(offsets, atoms.count());
  const Rows<int> rows = rows_.prepare(count);
  const Rows<Vec3> places = places_.prepare(count);
  const Rows<const Vec3> x = atoms.x.view();
  for_each_in(
      atoms, group(), "tracers: list", KOKKOS_LAMBDA(int i) {
        rows[offsets[i]] = i;
        places[offsets[i]] = x[i];
      });
  return places;
}

void TracerSites::place_sites() {
  if (!system().clock.running) return;
  const Rows<const Vec3> places = list_sites();
  const Rows<Vec3> velocities = vectors_.prepare(places.size());
  flow_->find_velocities(places, velocities);

  const Rows<const int> rows = rows_.view();
  const Rows<Vec3> x = system().particles.x.view();
  const Rows<Vec3> v = system().particles.v.view();
  const Box box = system().box;
  const double dt = system().clock.timestep();
  for_each(
      "tracers: move", static_cast<int>(rows.size()), KOKKOS_LAMBDA(int k) {
        v[rows[k]] = times(box.axes(), velocities[k]);
        x[rows[k]] += box.grid_step(dt * v[rows[k]]);
      });
}

void TracerSites::hand_on_force() {
  const Rows<const Vec3> places = list_sites();
  const Rows<Vec3> momenta = vectors_.prepare(places.size());
  const Rows<const int> rows = rows_.view();
  const Rows<Vec3> f = system().particles.f.view();
  const Rows<Vec3> torque = rows_of(system().torque());
  const Clock& clock = system().clock;
  const double to_momentum = clock.timestep() * system().units.velocity_per_ft_m();
  for_each(
      "tracers: forces", static_cast<int>(rows.size()), KOKKOS_LAMBDA(int k) {
        momenta[k] = to_momentum * f[rows[k]];
        f[rows[k]] = {};
        if (torque.size() > 0) torque[rows[k]] = {};
      });
  // The fluid gets one impulse in each step, however often a run computes its first forces.
  if (clock.running && clock.step() != clock.run.first) flow_->push(places, momenta);
}

}  // namespace mote
