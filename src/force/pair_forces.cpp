#include "force/pair_forces.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "core/scoped_value.h"
#include "force/bonded_forces.h"
#include "force/coefficient_jump.h"
#include "force/force_field.h"
#include "force/long_range.h"
#include "force/specials.h"
#include "system/rotors.h"

namespace mote {
namespace {

double largest_charge(const System& system, const Communicator& comm) {
  const Rows<const double> q = system.required_charge().view();
  const auto compare = KOKKOS_LAMBDA(int i, Largest<double>& largest) { largest.merge({::fabs(q[i])}); };
  return comm.merged(reduce<Largest<double>>("largest charge", system.particles.count(), compare)).value;
}

const bool pair_forces_registered = term_kinds().add(
    "pair",
    {100, Timers::pair, [](const TermContext& context) { return std::make_unique<PairForces>(context); }});

}  // namespace

PairForces& PairForces::of(const ForceField& forces) { return forces.term<PairForces>("pair"); }

PairBath PairForces::bath() const {
  if (!needs().velocities || !chosen.style->options.is_computed) return {};
  context_.forces.catch_up(ForceField::Stage::coefficients);
  return chosen.style->bath(system_.atom_types());
}

double PairForces::nominal_cutoff() const {
  context_.forces.catch_up(ForceField::Stage::coefficients);
  return chosen.style ? chosen.style->nominal_cutoff() : 0;
}

void PairForces::update_specials() {
  const std::pair wanted{system_.atom_edits, special_weights};
  if (std::exchange(specials_found_for_, wanted) != wanted)
    find_specials(system_, context_.comm, special_weights);
}

std::vector<std::string> PairForces::variables() const {
  return chosen.style ? chosen.style->variables() : std::vector<std::string>{};
}

bool PairForces::follow_variables() {
  const std::vector<std::string> names = variables();
  // A variable may ask for something that sets the forces up.
  if (names.empty() || is_reading_variables_) return false;
  const ScopedValue reading(is_reading_variables_, true);
  variable_values_.resize(names.size());
  bool has_jumped = false;
  for (std::size_t k = 0; k < names.size(); ++k) {
    const double value = variable_reader(names[k]);
    if (!std::isfinite(value)) {
      fail("the factor {} of pair_style {} is {}; check its formula", names[k], chosen.name, value);
    }
    const double before = std::exchange(variable_values_[k], value);
    has_jumped = has_jumped || is_jump(before, value);
  }
  chosen.style->set_variables(variable_values_);
  tail_ = chosen.style->tail(atoms_by_type_);
  return has_jumped;
}

void PairForces::keep_definition(State& state) {
  chosen.keep(state["pair"], pair_styles(), context_.comm);
  state("special lj", special_weights.lj);
  state("special coulomb", special_weights.coulomb);
  for (const auto& [name, is_needed] : {std::pair("special angle", &special_weights.need_angle),
                                        {"special dihedral", &special_weights.need_dihedral}}) {
    if (state.loads()) *is_needed = state.has(name);
    if (*is_needed) state(name, *is_needed);
  }
  state("dielectric", dielectric);

  // Doubles leave no section, so the fingerprints of files from before there was a choice still fit.
  std::optional<Precision> saved;
  if (precision() != Precision::full) saved = precision();
  state("precision", saved);
  state.require(!saved || saved == Precision::mixed, "precision");
  if (state.loads()) restored_precision_ = saved.value_or(Precision::full);
}

void PairForces::choose() { atoms_by_type_ = count_by_type(system_, context_.comm, Groups::all); }

void PairForces::keep_choices(State& state) {
  state("atoms by type", atoms_by_type_);
  state.require(std::ssize(atoms_by_type_) == system_.atom_types() + 1, "atoms by type");
}

void PairForces::prepare(ListDemand& demand) {
  needs_ = needs();
  if (needs_.dipoles) require_rotors(system_, Rotor::dipole, "pair_style " + chosen.name);
  if (needs_.radii) require_rotors(system_, Rotor::sphere, "pair_style " + chosen.name);
  if (needs_.orientations) require_rotors(system_, Rotor::ellipsoid, "pair_style " + chosen.name);
  if (needs_.radii || needs_.orientations) survey_sizes();
  provide_friction(needs_.velocities);
  provide_densities(needs_.densities);
  cutoff_ = 0;
  tail_ = {};
  if (chosen.style) {
    chosen.style->prepare({system_.atom_types(), system_.box.dimension, coulomb_constant(),
                           needs_.charges ? largest_charge(system_, context_.comm) : 0, system_.units,
                           needs_.ewald_cutoff,
                           LongRange::of(context_.forces).parameters().value_or(EwaldParameters{}).splitting,
                           precision(), 0, system_.type_masses, half_axes_by_type_});
    cutoff_ = chosen.style->cutoff();
    tail_ = chosen.style->tail(atoms_by_type_);
  }
  demand.cutoff = std::max(demand.cutoff, cutoff_);
  demand.weights = special_weights;
  demand.needs.merge(needs_);
}

void PairForces::provide_friction(bool is_needed) {
  if (!is_needed) friction_.reset();
  if (is_needed && !friction_) friction_.emplace(system_);
}

void PairForces::provide_densities(bool is_needed) {
  if (is_needed && !needs_.sums_densities) {
    fail("pair style mdpd needs densities; use 'pair_style hybrid/overlay mdpd/rhosum mdpd ...'");
  }
  if (!is_needed) densities_.reset();
  if (is_needed && !densities_) densities_.emplace(system_.particles, "pair densities")->is_derived = true;
}

void PairForces::survey_sizes() {
  const std::pair present{system_.atom_edits, system_.total_atoms};
  if (std::exchange(sizes_found_for_, present) == present && !half_axes_by_type_.empty()) return;
  half_axes_by_type_.assign(system_.atom_types() + 1, {});
  const auto type = system_.particles.type.read();
  const auto add_each = [&](const auto& sizes, const auto& half_axes_of) {
    for (int i = 0; i < system_.particles.count(); ++i)
      half_axes_by_type_[type[i]].add(half_axes_of(sizes[i]));
  };
  if (system_.style.sphere) add_each(system_.radius()->read(), [](double r) { return Vec3{r, r, r}; });
  if (system_.style.ellipsoid) add_each(system_.half_axes()->read(), std::identity());
  context_.comm.merge_each<Extent>(half_axes_by_type_);
}

// The lists tell bonded neighbours from others only where special_bonds gives them a weight of their own.
void PairForces::check_own_weights() const {
  if (!chosen.style) return;
  for (const PairStyle* part : chosen.style->parts_named("")) {
    const SpecialWeights own = part->options.weights_in_place_of(special_weights);
    for (int level = 1; level <= 3; ++level) {
      if (special_weights.changes(level) && !special_weights.removes(level)) continue;
      if (own.lj[level] == special_weights.lj[level] && own.coulomb[level] == special_weights.coulomb[level])
        continue;
      fail(
          "pair_modify special cannot change the 1-{} weights while special_bonds makes them both 0 or both "
          "1; "
          "give 1e-20 or 0.999999999 there",
          level + 1);
    }
  }
}

void PairForces::set_up() {
  check_own_weights();
  follow_variables();
  if (cutoff_ > 10 * system_.box.shortest_period()) {
    context_.log.warn(
        "the pair cutoff, {:g}, spans many images of a box that is {:g} long, so steps will be slow; check "
        "their units",
        cutoff_, system_.box.shortest_period());
    context_.comm.together([&] { context_.log.flush(); });
  }
  // The noise goes with the timestep, which is no part of the force field.
  if (friction_ && !system_.clock.running && friction_->moment().timestep != system_.clock.timestep())
    take_present_state(true);
  warn_of_doubles();
  update_specials();
}

void PairForces::warn_of_doubles() {
  if (precision() != Precision::mixed || !chosen.style) return;
  for (const PairStyle* part : chosen.style->parts_named("")) {
    const std::string reason = part->why_not_mixed();
    if (!reason.empty() && precision_warnings_.insert(reason).second) {
      context_.log.warn("{}, so it stays in doubles despite 'precision mixed'", reason);
    }
  }
}

void PairForces::take_present_state(bool is_thermal) {
  if (friction_) friction_->take_present_state(is_thermal);
  if (follow_variables()) context_.forces.passes().hasten_survey();
}

Rows<const double> PairForces::summed_densities(const ForcePass& pass) {
  Halo& halo = context_.neighborhood.halo();
  const PairLists& lists = context_.neighborhood.pairs();
  Field<double>& densities = *densities_.value();
  densities.set_extra_rows(halo.extra_rows());
  densities.zero();
  chosen.style->add_densities(densities.view(), pass, lists, special_weights, system_.box);
  context_.timers.lap(Timers::pair);
  if (lists.driver == Driver::half)
    halo.merge_into_owners(reinterpret_cast<PlainSum*>(densities.view().data()));
  halo.copy_to_ghosts(densities);
  return densities.view();
}

Tally PairForces::add_forces(const ForcePass& shared_pass) {
  if (!chosen.style->options.is_computed) return {};
  ForcePass pass = shared_pass;
  // A minimizer compares energies to their last digits and meets close overlaps, so it gets doubles.
  pass.in_floats = precision() == Precision::mixed && !pass.is_minimizing;
  Neighborhood& neighborhood = context_.neighborhood;
  if (densities_) pass.density = summed_densities(pass);
  if (friction_) {
    neighborhood.halo().copy_to_ghosts(friction_->velocities());
    pass.velocity = friction_->velocities().view();
    pass.moment = friction_->moment();
    pass.moment.drives_piston = shared_pass.moment.drives_piston;
  }
  if (needs_.dipoles) {
    neighborhood.halo().copy_to_ghosts(*system_.dipole());
    pass.dipole = system_.dipole()->view();
  }
  if (needs_.orientations) {
    neighborhood.halo().copy_to_ghosts(*system_.orientation());
    pass.orientation = system_.orientation()->view();
  }
  if (friction_ || needs_.torques()) context_.timers.lap(Timers::communication);
  Tally tally = chosen.style->add_forces(pass, neighborhood.pairs(), special_weights, system_.box);
  for (const Typed kind : {Typed::bond, Typed::dihedral})
    tally.merge(BondedForces::of(context_.forces, kind).add_end_pairs(pass, *chosen.style, special_weights));
  return tally;
}

Contribution PairForces::correction() const {
  const double volume = system_.box.volume();
  const double virial = tail_.virial / volume;
  return {tail_.energy / volume, 0, {virial, virial, virial, 0, 0, 0}};
}

void PairForces::keep(State& state) {
  if (state.is_checkpoint()) state("chosen precision", chosen_precision);
  if (state.loads()) provide_friction(state.has("friction"));
  if (friction_) state("friction", *friction_);
}

}  // namespace mote
