#include "quantity/thermo_keywords.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

using Sources = ThermoSources;

double zero(Sources& /*sources*/) { return 0; }
double temperature_of(Sources& s) { return s.modify.temperature(s.settings.temperature).scalar(); }
double pressure_of(Sources& s) { return s.modify.compute(s.settings.pressure).scalar(); }
double potential_energy(Sources& s) { return s.modify.compute("thermo_pe").scalar(); }

double kinetic_energy(Sources& s) {
  return 0.5 * s.modify.temperature(s.settings.temperature).freedoms() * s.system.units.boltzmann *
         temperature_of(s);
}

double total_energy(Sources& s) { return potential_energy(s) + kinetic_energy(s); }
double enthalpy(Sources& s) {
  return total_energy(s) + pressure_of(s) * s.system.box.volume() / s.system.units.pressure_per_e_v;
}

Contribution contribution_of(Sources& s, std::string_view term) {
  s.preview.before_reading_energies();
  return s.forces.contribution(term);
}
double energy_of(Sources& s, std::string_view term) { return contribution_of(s, term).energy; }
double coulomb_energy(Sources& s) { return contribution_of(s, "pair").coulomb_energy; }

template <Typed... kinds>
double link_energy(Sources& s) {
  return (... + energy_of(s, name_of(kinds)));
}

template <Typed kind>
double link_count(Sources& s) {
  return static_cast<double>(s.system.topology.of(kind).total);
}

double tail_energy(Sources& s) {
  s.forces.catch_up();
  return PairForces::of(s.forces).correction().energy;
}

template <int component>
double pressure_component(Sources& s) {
  return s.modify.compute(s.settings.pressure).vector()[component];
}

template <int axis>
double box_length(Sources& s) {
  return s.system.box.lengths()[axis];
}
template <int axis>
double box_low(Sources& s) {
  return s.system.box.lo()[axis];
}
template <int axis>
double box_high(Sources& s) {
  return s.system.box.hi()[axis];
}
template <int axis>
double lattice_spacing(Sources& s) {
  return s.system.lattice.spacing()[axis];
}
double right_angle(Sources& /*sources*/) { return 90; }

double density(Sources& s) {
  return s.system.units.density_per_m_v * GroupBody(s.system, s.comm, Groups::all).mass() /
         s.system.box.volume();
}

double largest_force(Sources& s) {
  s.preview.before_reading_forces();
  const Rows<const Vec3> f = s.system.particles.f.view();
  const auto compare = KOKKOS_LAMBDA(int i, Largest<double>& largest) {
    for (int axis = 0; axis < 3; ++axis) largest.merge({::fabs(f[i][axis])});
  };
  return s.comm.merged(reduce<Largest<double>>("largest force", s.system.particles.count(), compare)).value;
}

double force_norm(Sources& s) {
  s.preview.before_reading_forces();
  const Rows<const Vec3> f = s.system.particles.f.view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(squared(f[i])); };
  return sqrt(sum_over<1>(s.system, s.comm, Groups::all, terms).value(0));
}

double step_of(Sources& s) { return static_cast<double>(s.system.clock.step()); }
double steps_done(Sources& s) {
  return static_cast<double>(s.system.clock.step() - s.system.clock.run.first);
}

/// All ranks take the first one's, since a deck may branch on it.
double wall_seconds(Sources& s) {
  return steps_done(s) == 0 ? 0 : s.comm.broadcast_value(s.timers.since_run_began());
}

double steps_per_second(Sources& s) {
  const double seconds = wall_seconds(s) - s.last_row.seconds;
  return seconds > 0 ? static_cast<double>(s.system.clock.step() - s.last_row.step) / seconds : 0;
}

double seconds_left(Sources& s) {
  const auto steps_left = static_cast<double>(s.system.clock.run.last - s.system.clock.step());
  const auto steps_timed = static_cast<double>(s.system.clock.step() - s.timers.first_step());
  return steps_done(s) > 0 && steps_timed > 0 ? wall_seconds(s) * steps_left / steps_timed : 0;
}

// Each rank has its own clock, and the first to run out ends a run.
double seconds_to_deadline(Sources& s) {
  const Largest<double> overdue{Timers::now() - s.timers.deadline.value_or(0)};
  return std::max(0.0, -s.comm.merged(overdue).value);
}

const std::vector<ThermoKeyword>& keyword_table() {
  using enum ThermoKeyword::Kind;
  static const std::vector<ThermoKeyword> table{
      {"step", "Step", integer, step_of, false},
      {"elapsed", "Elapsed", integer, steps_done},
      {"elaplong", "Elaplong", integer,
       [](Sources& s) { return static_cast<double>(s.system.clock.step() - s.system.clock.run.ramp_start); }},
      {"dt", "Dt", intensive, [](Sources& s) { return s.system.clock.timestep(); }, false},
      {"time", "Time", intensive, [](Sources& s) { return s.system.clock.time(); }, false},
      {"cpu", "CPU", intensive, wall_seconds},
      {"spcpu", "S/CPU", intensive, steps_per_second},
      {"tpcpu", "T/CPU", intensive,
       [](Sources& s) { return steps_per_second(s) * s.system.clock.timestep(); }},
      {"cpuremain", "CPULeft", intensive, seconds_left},
      {"timeremain", "TimeoutLeft", intensive, seconds_to_deadline, false},
      {"part", "Part", integer, zero, false},
      {"atoms", "Atoms", integer, [](Sources& s) { return static_cast<double>(s.system.total_atoms); },
       false},
      {"bonds", "Bonds", integer, link_count<Typed::bond>},
      {"angles", "Angles", integer, link_count<Typed::angle>},
      {"dihedrals", "Diheds", integer, link_count<Typed::dihedral>},
      {"impropers", "Impros", integer, link_count<Typed::improper>},
      {"temp", "Temp", intensive, temperature_of},
      {"press", "Press", intensive, pressure_of},
      {"pe", "PotEng", extensive, potential_energy},
      {"ke", "KinEng", extensive, kinetic_energy},
      {"etotal", "TotEng", extensive, total_energy},
      {"enthalpy", "Enthalpy", extensive, enthalpy},
      {"ecouple", "Ecouple", extensive, [](Sources& s) { return s.modify.coupled_energy(); }},
      {"econserve", "Econserve", extensive,
       [](Sources& s) { return total_energy(s) + s.modify.coupled_energy(); }},
      {"evdwl", "E_vdwl", extensive, [](Sources& s) { return energy_of(s, "pair") - coulomb_energy(s); }},
      {"ecoul", "E_coul", extensive, coulomb_energy},
      {"elong", "E_long", extensive, [](Sources& s) { return energy_of(s, "kspace"); }},
      {"epair", "E_pair", extensive,
       [](Sources& s) {
         const double near = energy_of(s, "pair");
         return near + energy_of(s, "kspace");
       }},
      {"ebond", "E_bond", extensive, link_energy<Typed::bond>},
      {"eangle", "E_angle", extensive, link_energy<Typed::angle>},
      {"edihed", "E_dihed", extensive, link_energy<Typed::dihedral>},
      {"eimp", "E_impro", extensive, link_energy<Typed::improper>},
      {"emol", "E_mol", extensive, link_energy<Typed::bond, Typed::angle, Typed::dihedral, Typed::improper>},
      {"etail", "E_tail", extensive, tail_energy},
      {"vol", "Volume", intensive, [](Sources& s) { return s.system.box.volume(); }},
      {"density", "Density", intensive, density},
      {"lx", "Lx", intensive, box_length<0>},
      {"ly", "Ly", intensive, box_length<1>},
      {"lz", "Lz", intensive, box_length<2>},
      {"xlo", "Xlo", intensive, box_low<0>},
      {"ylo", "Ylo", intensive, box_low<1>},
      {"zlo", "Zlo", intensive, box_low<2>},
      {"xhi", "Xhi", intensive, box_high<0>},
      {"yhi", "Yhi", intensive, box_high<1>},
      {"zhi", "Zhi", intensive, box_high<2>},
      {"xy", "Xy", intensive, zero},
      {"xz", "Xz", intensive, zero},
      {"yz", "Yz", intensive, zero},
      {"cella", "Cella", intensive, box_length<0>},
      {"cellb", "Cellb", intensive, box_length<1>},
      {"cellc", "Cellc", intensive, box_length<2>},
      {"cellalpha", "CellAlpha", intensive, right_angle},
      {"cellbeta", "CellBeta", intensive, right_angle},
      {"cellgamma", "CellGamma", intensive, right_angle},
      {"xlat", "Xlat", intensive, lattice_spacing<0>, false},
      {"ylat", "Ylat", intensive, lattice_spacing<1>, false},
      {"zlat", "Zlat", intensive, lattice_spacing<2>, false},
      {"pxx", "Pxx", intensive, pressure_component<0>},
      {"pyy", "Pyy", intensive, pressure_component<1>},
      {"pzz", "Pzz", intensive, pressure_component<2>},
      {"pxy", "Pxy", intensive, pressure_component<3>},
      {"pxz", "Pxz", intensive, pressure_component<4>},
      {"pyz", "Pyz", intensive, pressure_component<5>},
      {"fmax", "Fmax", intensive, largest_force},
      {"fnorm", "Fnorm", intensive, force_norm},
      {"nbuild", "Nbuild", integer,
       [](Sources& s) { return static_cast<double>(s.neighborhood.report().builds); }},
      {"ndanger", "Ndanger", integer,
       [](Sources& s) { return static_cast<double>(s.neighborhood.report().dangerous_builds); }},
  };
  return table;
}

}  // namespace

double ThermoSources::normaliser() const {
  const bool normalises = settings.normalise.value_or(system.units.name == "lj");
  return normalises && system.total_atoms > 0 ? static_cast<double>(system.total_atoms) : 1;
}

double ThermoKeyword::value(ThermoSources& sources) const {
  if (needs_box && !sources.system.has_box()) {
    fail("'{}' has no value before there is a box; put create_box or read_data first", name);
  }
  return raw_value(sources) / (kind == Kind::extensive ? sources.normaliser() : 1);
}

const ThermoKeyword* ThermoKeyword::find(std::string_view name) {
  const auto found = std::ranges::find(keyword_table(), name, &ThermoKeyword::name);
  return found == keyword_table().end() ? nullptr : &*found;
}

std::vector<std::string> ThermoKeyword::names() {
  std::vector<std::string> names;
  for (const ThermoKeyword& keyword : keyword_table()) names.emplace_back(keyword.name);
  return names;
}

}  // namespace mote
