#include "minimize/landscape.h"

#include "collective/group_sums.h"

namespace mote {
namespace {

struct ForceSurvey {
  ExactSum sum2;
  Largest<double> longest2;
  Largest<double> component;
  Any fault;

  MOTE_INLINE void add(const Vec3& force) {
    sum2.add(squared(force));
    longest2.merge({squared(force)});
    component.merge({largest_component(force)});
  }

  MOTE_INLINE void merge(const ForceSurvey& other) {
    sum2.merge(other.sum2);
    longest2.merge(other.longest2);
    component.merge(other.component);
    fault.merge(other.fault);
  }
};

}  // namespace

void Landscape::evaluate() {
  if (try_to_evaluate()) return;
  // Once more, now for the message.
  measure_forces();
  Watchdog(sim_.system, sim_.comm, sim_.log, sim_.faults, sim_.lost_atoms, 0, Groups::all).inspect_forces();
  sim_.faults.stop_if_any(sim_.comm);
  fail("the forces are too large to be added up; look for atoms that lie on top of each other");
}

bool Landscape::try_to_evaluate() {
  ++evaluations_;
  sim_.modify.call(Hook::place_sites);
  sim_.timers.lap(Timers::other);
  sim_.neighborhood.follow(sim_.comm.max(sim_.neighborhood.is_outdated()) > 0);
  if (!measure_forces() || (adapt_fineness() && !measure_forces())) {
    sim_.faults.forget();
    return false;
  }
  energy_ = sim_.modify.compute("thermo_pe").scalar();
  return true;
}

bool Landscape::measure_forces() {
  sim_.forces.passes().set_fine(is_fine_);
  sim_.modify.call(Hook::pre_force);
  sim_.forces.compute_conservative_forces();
  // As in LAMMPS, dynamic groups keep their first members, since the energy must not jump.
  if (evaluations_ == 0) sim_.modify.call(Hook::select_atoms);
  for (const Hook hook : force_hooks) sim_.modify.call(hook);
  sim_.timers.lap(Timers::modify);

  const Rows<const Vec3> f = system().particles.f.view();
  const Rows<const Vec3> torque = rows_of(use.counts_torques ? system().torque() : nullptr);
  auto survey = reduce<ForceSurvey>(
      "force norms", system().particles.count(), KOKKOS_LAMBDA(int i, ForceSurvey& found) {
        found.add(f[i]);
        if (torque.size() > 0) found.add(torque[i]);
      });
  survey.fault = {sim_.faults.any_here()};
  survey = sim_.comm.merged(survey);
  norms_ = {sqrt(survey.sum2.value()), sqrt(survey.longest2.value), survey.component.value};
  return !survey.fault.value && std::isfinite(norms_.two);
}

// There is a gap between the two thresholds, so that the choice does not waver.
bool Landscape::adapt_fineness() {
  const bool wanted = norms_.inf < sim_.forces.passes().typical_force() / (is_fine_ ? 16 : 64);
  return std::exchange(is_fine_, wanted) != wanted;
}

double Landscape::product(const Field<Vec3>& a, const Field<Vec3>& b) const {
  const Rows<const Vec3> first = a.view();
  const Rows<const Vec3> second = b.view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(dot(first[i], second[i])); };
  return sum_over<1>(system(), sim_.comm, Groups::all, terms).value(0);
}

double Landscape::largest_component_of(const Field<Vec3>& field) const {
  const Rows<const Vec3> vectors = field.view();
  const auto compare = KOKKOS_LAMBDA(int i, Largest<double>& largest) {
    largest.merge({largest_component(vectors[i])});
  };
  return sim_.comm.merged(reduce<Largest<double>>("largest component", system().particles.count(), compare))
      .value;
}

void Landscape::move_along(const Field<Vec3>& direction, double from, double to) const {
  const Rows<Vec3> x = system().particles.x.view();
  const Rows<const Vec3> way = direction.view();
  const Box box = system().box;
  for_each(
      "minimize: move", system().particles.count(),
      KOKKOS_LAMBDA(int i) { x[i] += box.grid_step(to * way[i]) - box.grid_step(from * way[i]); });
}

void Landscape::keep(State& state) {
  state("energy", energy_);
  state("forces", norms_);
  double coarseness = is_fine_ ? 0 : 1;
  state("coarseness", coarseness);
  is_fine_ = coarseness < 1;
  state("evaluations", evaluations_);
  sim_.forces.passes().set_fine(is_fine_);
}

}  // namespace mote
