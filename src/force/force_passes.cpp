// The force field's passes over its lists: for the forces, for their sizes, and for energies and virials.
#include "force/force_field.h"

namespace mote {
namespace {

constexpr ForceField::Parts short_ranged{true, true, true, false};

}  // namespace

void ForceField::compute_forces() {
  // Tallying along with the forces is cheaper than a second pass, and the sums are the same either way.
  const Clock& clock = system_.clock;
  compute_forces(true, clock.noise_tick() == last_asked_ + asking_period_ || clock.step() == clock.run.last ||
                           clock.step() == clock.run.first);
}

void ForceField::compute_conservative_forces() { compute_forces(false, true); }

void ForceField::compute_forces(bool is_thermal, bool tallies) {
  if (long_range.keep_accuracy()) {
    settled_.value().ewald = long_range.parameters();
    prepare_coefficients();
  }
  if (friction_) friction_->take_present_state(is_thermal);
  if (const bool is_first = rounding_.schedule.is_fresh(); rounding_.schedule.counts_down()) {
    survey(rounding_, is_first ? LongBonds::Policy::count : LongBonds::Policy::note);
    if (is_first) follow_long_bonds(long_bonds_.take_first_finding());
  }
  // A minimizer has to take back a step across a bond's full length, beyond which the energy is lower again.
  const bool may_overstretch = !is_minimizing_ || long_bonds_.clamps();
  Tallies sums = add_all_forces(rounding_, tallies, may_overstretch ? LongBonds::Policy::count : LongBonds::Policy::refuse);
  tallies_.reset();
  if (!tallies) return;
  comm_.merge_each<Tally>(sums);
  tallies_ = sums;
  scales_of_tallies_ = rounding_.tallies;
}

void ForceField::preview_forces() {
  catch_up();
  Rounding fresh;
  survey(fresh, LongBonds::Policy::note);
  add_all_forces(fresh, false, LongBonds::Policy::note);
  long_bonds_.warn();
}

TermSums::Layout ForceField::layout() {
  const bool is_half = neighborhood_.pairs().driver == Driver::half;
  return {system_.particles.x.view().size(), system_.particles.count(), is_half ? host_threads() : 1,
          is_half ? &neighborhood_.halo() : nullptr};
}

ForcePass ForceField::bare_pass(bool tallies) {
  Particles& atoms = system_.particles;
  ForcePass pass{.x = atoms.x.view(),
                 .type = atoms.type.view(),
                 .charge = rows_of(demand_.needs.charges ? system_.charge() : nullptr),
                 .f = {},
                 .owned = atoms.count(),
                 .tallies = tallies,
                 .in_floats = is_mixed(),
                 .long_bond2 = std::pow(LongBonds::ambiguous_fraction * system_.box.shortest_period(), 2),
                 .row_reach = neighborhood_.row_reach(),
                 .id = atoms.id.view()};
  if (friction_) {
    neighborhood_.halo().copy_to_ghosts(friction_->velocities());
    pass.velocity = friction_->velocities().view();
    pass.moment = friction_->moment();
  }
  if (demand_.needs.dipoles) {
    neighborhood_.halo().copy_to_ghosts(*system_.dipole());
    pass.dipole = system_.dipole()->view();
  }
  if (friction_ || demand_.needs.dipoles) timers_.lap(Timers::communication);
  return pass;
}

ForcePass ForceField::tally_pass() {
  ForcePass pass = bare_pass(true);
  pass.keeps_forces = false;
  pass.f = rounding_.forces.discarding_sink(layout());
  if (demand_.needs.dipoles) pass.torque = rounding_.torques.discarding_sink(layout());
  return pass;
}

ForceField::Tallies ForceField::add_forces(ForcePass pass, const Parts& parts, const Scales& scales,
                                           LongBonds::Policy policy) {
  const auto pass_of = [&](Part part) -> const ForcePass& {
    if (pass.tallies) pass.tally_quanta = scales[part].quanta();
    return pass;
  };
  Tallies sums;
  if (parts[pair_part] && demand_.cutoff > 0) {
    sums[pair_part] = pair.style->add_forces(pass_of(pair_part), neighborhood_.pairs(), demand_.weights, system_.box);
  }
  if (parts[pair_part]) timers_.lap(Timers::pair);

  if (parts[bond_part] && demand_.bonds) {
    const BondedOutcome outcome = bond.style->add_forces(pass_of(bond_part), neighborhood_.bonds());
    sums[bond_part] = outcome.tally;
    if (outcome.has_long_bonds) long_bonds_.inspect(neighborhood_.bonds(), bond, policy);
  }
  if (parts[angle_part] && demand_.angles) {
    sums[angle_part] = angle.style->add_forces(pass_of(angle_part), neighborhood_.angles()).tally;
  }
  if (parts[bond_part] && (demand_.bonds || demand_.angles)) timers_.lap(Timers::bond);

  if (parts[kspace_part] && long_range.parameters()) {
    sums[kspace_part] = long_range.add_forces(pass);
    timers_.lap(Timers::kspace);
  }
  return sums;
}

void ForceField::survey(Rounding& rounding, LongBonds::Policy policy) {
  const TermSums::Layout rows = layout();
  ForcePass pass = bare_pass(true);
  pass.f = rounding.forces.surveying_sink(system_.particles.f.view(), rows);
  if (demand_.needs.dipoles) pass.torque = rounding.torques.surveying_sink(system_.torque()->view(), rows);
  Tallies sums = add_forces(pass, short_ranged, {}, policy);
  comm_.merge_each<Tally>(sums);
  for (int part = 0; part < part_count; ++part) rounding.tallies[part] = TallyScale(sums[part]);

  const auto adopt = [&](TermSums& terms) { return terms.adopt_survey(rows, pass.type, system_.atom_types(), comm_); };
  const int bits_moved = adopt(rounding.forces);
  rounding.schedule.plan(std::max(bits_moved, demand_.needs.dipoles ? adopt(rounding.torques) : 0));
  timers_.lap(Timers::other);
}

ForceField::Tallies ForceField::add_all_forces(Rounding& rounding, bool tallies, LongBonds::Policy policy) {
  const TermSums::Layout rows = layout();
  system_.particles.f.zero();
  if (system_.style.rotates()) system_.torque()->zero();
  ForcePass pass = bare_pass(tallies);
  pass.f = rounding.forces.sink(system_.particles.f.view(), rows);
  if (demand_.needs.dipoles) pass.torque = rounding.torques.sink(system_.torque()->view(), rows);
  Tallies sums = add_forces(pass, short_ranged, rounding.tallies, policy);
  rounding.forces.finish(pass.f.sums, rows);
  if (demand_.needs.dipoles) rounding.torques.finish(pass.torque.sums, rows);
  timers_.lap(Timers::communication);
  // The waves give each atom a single term, which needs no rounding if it comes last.
  if (long_range.parameters()) sums[kspace_part] = add_forces(pass, {false, false, false, true}, {}, policy)[kspace_part];
  return sums;
}

void ForceField::hold_positions() {
  held_box_ = system_.box;
  held_[0].field = &system_.particles.x;
  held_[1].field = demand_.needs.dipoles ? system_.dipole() : nullptr;
  const int count = system_.particles.count();
  for (auto& [field, values] : held_) {
    if (field) copy_rows({reinterpret_cast<char*>(values.prepare(count).data()), sizeof(Vec3)}, field->raw(), sizeof(Vec3), count);
  }
}

void ForceField::swap_held() {
  if (!held_box_) return;
  std::swap(system_.box, *held_box_);
  for (const auto& [field, values] : held_) {
    if (field) swap_vectors(field->view(), values.view(), system_.particles.count());
  }
}

void ForceField::note_motion() {
  held_box_.reset();
  tallies_.reset();
}

Rows<const AtomTally> ForceField::atom_tallies(const Parts& parts) {
  catch_up();
  timers_.lap(Timers::output);
  swap_held();
  ForcePass pass = tally_pass();
  pass.atom_tallies = atom_tallies_.zeroed(pass.x.size());
  pass.is_for_atoms = true;
  add_forces(pass, parts, {}, LongBonds::Policy::note);
  if (Halo* const halo = layout().halo) halo->merge_into_owners(atom_tallies_.data());
  swap_held();
  faults_.stop_if_any(comm_);
  return atom_tallies_.view();
}

ForceField::Tallies ForceField::tally(const Parts& parts, const Scales& scales) {
  timers_.lap(Timers::output);
  swap_held();
  Tallies sums = add_forces(tally_pass(), parts, scales, LongBonds::Policy::note);
  swap_held();
  comm_.merge_each<Tally>(sums);
  faults_.stop_if_any(comm_);
  if (!system_.clock.running) long_bonds_.warn();
  return sums;
}

const Tally& ForceField::tally_of(Part part) {
  catch_up();
  if (const std::uint64_t tick = system_.clock.noise_tick(); tick != last_asked_) {
    asking_period_ = tick - std::exchange(last_asked_, tick);
  }
  if (!tallies_) {
    scales_of_tallies_ = is_as_settled_ ? rounding_.tallies : Scales{};
    tallies_ = tally({true, true, true, true}, scales_of_tallies_);
  }
  Tally& found = (*tallies_)[part];
  if (!scales_of_tallies_[part].fits(found)) {
    Parts only{};
    only[part] = true;
    scales_of_tallies_[part] = TallyScale(found);
    found = tally(only, scales_of_tallies_)[part];
  }
  return found;
}

// In a run, atoms that are meant to move have been stopped by their forces. What is left are those of a wall.
void ForceField::require_finite(double energy) {
  if (std::isfinite(energy)) return;
  constexpr std::string_view problem = "the energy is not finite (NaN); look for atoms that lie on top of each other";
  if (!system_.clock.running || is_minimizing_) fail("{}", problem);
  if (!std::exchange(has_warned_of_energy_, true)) log_.warn("step {}: {}", system_.clock.step(), problem);
}

Contribution ForceField::contribution(Part part) {
  const Tally& sums = tally_of(part);
  require_finite(sums.energy() + sums.coulomb_energy());
  const TailCorrection tail = part == pair_part ? tail_ : TailCorrection{};
  const double volume = system_.box.volume();
  Contribution result{sums.energy() + sums.coulomb_energy() + tail.energy / volume, sums.coulomb_energy()};
  for (int k = 0; k < 6; ++k) result.virial[k] = sums.virial(k) + (k < 3 ? tail.virial / volume : 0);
  return result;
}

double ForceField::tail_energy() {
  catch_up();
  return tail_.energy / system_.box.volume();
}

}  // namespace mote
