#include "force/force_field.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "system/rotors.h"
#include "force/specials.h"

namespace mote {
namespace {

double largest_charge(const System& system, const Communicator& comm) {
  const Rows<const double> q = system.required_charge().view();
  const auto compare = KOKKOS_LAMBDA(int i, Largest<double>& largest) { largest.merge({::fabs(q[i])}); };
  return comm.merged(reduce<Largest<double>>("largest charge", system.particles.count(), compare)).value;
}

}  // namespace

bool ForceField::set_up_run() {
  if (std::exchange(snapped_at_, system_.edits) == system_.edits) {
    neighborhood_.set_up(demand_);
    return true;
  }
  prepare_styles();
  if (!is_as_settled_) put_on_grid();
  neighborhood_.set_up(demand_);
  settled_ = {fingerprint(), atoms_by_type_, long_range.parameters()};
  return std::exchange(is_as_settled_, true);
}

void ForceField::put_on_grid() {
  // Without a cutoff, what the atoms span is the only length that is known to matter.
  double length = demand_.cutoff;
  if (length == 0) {
    const Extent atoms = comm_.merged(extent_of(system_.particles.x.view(), system_.particles.count()));
    length = std::max({system_.units.default_skin, largest_component(atoms.lo), largest_component(atoms.hi)});
  }
  if (system_.box.grid_resolves(length)) return system_.snap_to_grid(demand_.cutoff);
  system_.box.leave_grid();
  log_.warn(
      "the periodic box is so large beside lengths of {:g} that positions far from the origin lose many digits, "
      "and the last bits can depend on the ranks; use a smaller box, or boundary s or m",
      length);
}

bool ForceField::is_as_last_run_left_it() {
  return snapped_at_ == system_.edits || (settled_ && settled_->fingerprint == fingerprint());
}

void ForceField::start_afresh() {
  rounding_.schedule = {};
  static_cast<void>(take_long_bonds());
  follow_long_bonds(LongBonds::Finding::none);
}

void ForceField::follow_long_bonds(LongBonds::Finding worst) {
  if (long_bonds_.follow(worst)) prepare_bonded();
}

void ForceField::end_run() {
  settle();
  long_bonds_.end_run();
  has_warned_of_energy_ = false;
}

void ForceField::resume_run() {
  snapped_at_ = system_.edits;
  atoms_by_type_ = settled_.value().atoms_by_type;
  is_as_settled_ = true;
  survey_charges(settled_->ewald);
  prepared_at_ = system_.edits;
  prepare_styles();
  neighborhood_.resume(demand_);
}

void ForceField::prepare_coefficients() {
  const PairNeeds needs = pair.style ? pair.style->needs() : PairNeeds{};
  if (needs.dipoles) require_rotors(system_, Rotor::dipole, "pair_style " + pair.name);
  if (prepared_at_ != system_.edits) {
    is_as_settled_ = settled_ && settled_->fingerprint == fingerprint();
    atoms_by_type_ = is_as_settled_ ? settled_->atoms_by_type : count_by_type(system_, comm_, Groups::all);
    survey_charges(is_as_settled_ ? settled_->ewald : std::nullopt);
  }
  provide_friction(needs.velocities);
  demand_ = {0, special_weights, needs};
  tail_ = {};
  if (pair.style) {
    pair.style->prepare({system_.atom_types(), system_.box.dimension, system_.units.coulomb / dielectric,
                         needs.charges ? largest_charge(system_, comm_) : 0,
                         system_.units, needs.ewald_cutoff,
                         long_range.parameters().value_or(EwaldParameters{}).splitting, precision()});
    demand_.cutoff = pair.style->cutoff();
    tail_ = pair.style->tail(atoms_by_type_);
  }
  prepare_bonded();
}

void ForceField::prepare_bonded() {
  system_.topology.for_each_kind([&]<int size>(const Links<size>& links) {
    const auto& style = bonded<size>().style;
    if (style) style->prepare(links.types, long_bonds_.clamps());
    (size == 2 ? demand_.bonds : demand_.angles) = style && links.total > 0;
  });
  tallies_.reset();
}

void ForceField::survey_charges(const std::optional<EwaldParameters>& parameters) {
  long_range.survey(pair.style ? pair.style->needs().ewald_cutoff : 0, system_.units.coulomb / dielectric,
                    parameters);
}

void ForceField::provide_friction(bool is_needed) {
  if (!is_needed) friction_.reset();
  if (is_needed && !friction_) friction_.emplace(system_);
}

PairBath ForceField::bath() {
  if (!pair.style || !pair.style->needs().velocities) return {};
  if (prepared_at_ != system_.edits) prepare_coefficients();
  return pair.style->bath(system_.atom_types());
}

void ForceField::prepare_styles() {
  prepare_coefficients();
  long_range.check(pair, !exclusions().empty());
  system_.topology.for_each_kind([&]<int size>(const Links<size>& links) {
    if (!bonded<size>().style && links.total > 0 && !prepared_at_) {
      log_.warn("there are {0}s but no {0}_style, so they exert no force", links.name);
    }
  });
  if (demand_.cutoff > 10 * system_.box.shortest_period()) {
    log_.warn(
        "the pair cutoff, {:g}, spans many images of a box that is {:g} long, so steps will be slow; check "
        "their units",
        demand_.cutoff, system_.box.shortest_period());
    comm_.together([&] { log_.flush(); });
  }
  warn_of_doubles();
  update_specials();
  prepared_at_ = system_.edits;
}

void ForceField::warn_of_doubles() {
  if (precision() != Precision::mixed || !pair.style) return;
  for (const PairStyle* part : pair.style->parts_named("")) {
    const std::string reason = part->why_not_mixed();
    if (!reason.empty() && precision_warnings_.insert(reason).second) {
      log_.warn("{}, so it stays in doubles despite 'precision mixed'", reason);
    }
  }
}

void ForceField::update_specials() {
  const std::pair wanted{system_.atom_edits, special_weights};
  if (std::exchange(specials_found_for_, wanted) != wanted) find_specials(system_, comm_, special_weights);
}

void ForceField::refresh_coefficients(bool have_dropped) {
  const double listed_cutoff = demand_.cutoff;
  is_adapted_ = true;
  long_range.count_charges();
  prepare_coefficients();
  if (demand_.cutoff != listed_cutoff) {
    neighborhood_.set_up(demand_);
  } else if (demand_.needs.charges) {
    neighborhood_.halo().copy_to_ghosts(*system_.charge());
  }
  if (have_dropped) rounding_.schedule.hasten();
}

double ForceField::longest_bond() {
  catch_up();
  if (!demand_.bonds) return 0;
  const Rows<const Tuple<2>> bonds = neighborhood_.bonds().tuples().view();
  const Rows<const Vec3> x = system_.particles.x.view();
  const auto compare = KOKKOS_LAMBDA(int k, Largest<double>& longest) {
    longest.merge({squared(x[bonds[k].atoms[0]] - x[bonds[k].atoms[1]])});
  };
  return sqrt(
      comm_.merged(reduce<Largest<double>>("longest bond", static_cast<int>(bonds.size()), compare)).value);
}

double ForceField::nominal_cutoff() {
  if (prepared_at_ != system_.edits) prepare_coefficients();
  return pair.style ? pair.style->nominal_cutoff() : 0;
}

void ForceField::set_minimizing(bool is_minimizing) {
  is_minimizing_ = is_minimizing;
  if (precision() == Precision::mixed) tallies_.reset();
}

// Unlike a run, this leaves the positions off the grid: asking for a value must not change a trajectory.
void ForceField::catch_up() {
  if (prepared_at_ == system_.edits) return;
  prepare_styles();
  neighborhood_.set_up(demand_);
  if (friction_ && !is_as_settled_) friction_->take_present_state(true);
}

}  // namespace mote
