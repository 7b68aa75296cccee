#include "force/pair_forces.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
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
  if (!needs().velocities) return {};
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
  provide_friction(needs_.velocities);
  cutoff_ = 0;
  tail_ = {};
  if (chosen.style) {
    chosen.style->prepare(
        {system_.atom_types(), system_.box.dimension, coulomb_constant(),
         needs_.charges ? largest_charge(system_, context_.comm) : 0, system_.units, needs_.ewald_cutoff,
         LongRange::of(context_.forces).parameters().value_or(EwaldParameters{}).splitting, precision()});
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

void PairForces::set_up() {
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
}

Tally PairForces::add_forces(const ForcePass& shared_pass) {
  ForcePass pass = shared_pass;
  // A minimizer compares energies to their last digits and meets close overlaps, so it gets doubles.
  pass.in_floats = precision() == Precision::mixed && !pass.is_minimizing;
  Neighborhood& neighborhood = context_.neighborhood;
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
  if (friction_ || needs_.dipoles) context_.timers.lap(Timers::communication);
  return chosen.style->add_forces(pass, neighborhood.pairs(), special_weights, system_.box);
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
