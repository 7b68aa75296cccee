#include "force/force_passes.h"

namespace mote {
namespace {

Tally sum_of(const Rows<const AtomTally>& shares, int count) {
  return reduce<Tally>(
      "sum of the atoms' shares", count, KOKKOS_LAMBDA(int i, Tally& tally) {
        for (int k = 0; k < 8; ++k) tally[k].add(shares[i][k]);
      });
}

void swap_orientations(const Rows<Quaternion>& a, const Rows<Quaternion>& b, int count) {
  for_each(
      "swap orientations", count, KOKKOS_LAMBDA(int i) {
        const Quaternion first = a[i];
        a[i] = b[i];
        b[i] = first;
      });
}

}  // namespace

void ForcePasses::forget_tallies() {
  quick_tallies_.clear();
  checked_tallies_.clear();
}

void ForcePasses::start_afresh() {
  rounding_.schedule = {};
  static_cast<void>(terms_.take_alarms());
  terms_.follow({});
}

void ForcePasses::set_minimizing(bool is_minimizing) {
  is_minimizing_ = is_minimizing;
  forget_tallies();
}

void ForcePasses::set_driving_piston(bool drives_piston) {
  if (std::exchange(drives_piston_, drives_piston) != drives_piston) forget_tallies();
}

bool ForcePasses::expects_request() const {
  const Clock& clock = system_.clock;
  return clock.noise_tick() == last_asked_ + asking_period_ || clock.step() == clock.run.last ||
         clock.step() == clock.run.first;
}

void ForcePasses::compute_forces(bool tallies) {
  if (const bool is_first = rounding_.schedule.is_fresh(); rounding_.schedule.counts_down()) {
    survey(rounding_, is_first ? Occasion::start : Occasion::look);
    if (is_first) terms_.follow(comm_.merged(terms_.take_alarms()));
  }
  forget_tallies();
  quick_tallies_ = add_forces(rounding_, Occasion::step, tallies);
  if (tallies) comm_.merge_each<Tally>(quick_tallies_);
}

void ForcePasses::preview_forces() {
  Rounding fresh(terms_.size());
  survey(fresh, Occasion::look);
  add_forces(fresh, Occasion::look, false);
}

TermSums::Layout ForcePasses::layout() {
  const bool is_half = neighborhood_.pairs().driver == Driver::half;
  return {system_.particles.x.view().size(), system_.particles.count(), is_half ? host_threads() : 1,
          is_half ? &neighborhood_.halo() : nullptr};
}

ForcePass ForcePasses::bare_pass(Occasion occasion, bool tallies) const {
  const Particles& atoms = system_.particles;
  return {.x = atoms.x.view(),
          .type = atoms.type.view(),
          .charge = rows_of(demand_.needs.charges ? system_.charge() : nullptr),
          .f = {},
          .owned = atoms.count(),
          .tallies = tallies,
          .row_reach = neighborhood_.row_reach(),
          .id = atoms.id.view(),
          .moment = {.drives_piston = drives_piston_},
          .occasion = occasion,
          .is_minimizing = is_minimizing_};
}

ForcePass ForcePasses::tally_pass() {
  ForcePass pass = bare_pass(Occasion::look, true);
  pass.keeps_forces = false;
  pass.f = rounding_.forces.discarding_sink(layout());
  if (demand_.needs.torques()) pass.torque = rounding_.torques.discarding_sink(layout());
  return pass;
}

ForcePasses::Choice ForcePasses::adding_once(bool wanted) const {
  return [this, wanted](std::size_t term) { return terms_[term].kind->adds_once == wanted; };
}

void ForcePasses::run_terms(ForcePass& pass, const Choice& choice, const Scales& scales, Tallies& tallies) {
  tallies.resize(pass.tallies ? terms_.size() : 0);
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    if (!terms_[k].term->acts() || !choice(k)) continue;
    if (pass.tallies) pass.tally_quanta = scales[k].quanta();
    const Tally own = terms_[k].term->add_forces(pass);
    if (pass.tallies) tallies[k] = own;
    timers_.lap(terms_[k].kind->timer);
  }
}

void ForcePasses::survey(Rounding& rounding, Occasion occasion) {
  const TermSums::Layout rows = layout();
  ForcePass pass = bare_pass(occasion, true);
  pass.f = rounding.forces.surveying_sink(system_.particles.f.view(), rows);
  if (demand_.needs.torques()) pass.torque = rounding.torques.surveying_sink(system_.torque()->view(), rows);
  Tallies sums;
  run_terms(pass, adding_once(false), rounding.tallies, sums);
  comm_.merge_each<Tally>(sums);
  for (std::size_t k = 0; k < terms_.size(); ++k) rounding.tallies[k] = TallyScale(sums[k]);

  const auto adopt = [&](TermSums& terms) {
    return terms.adopt_survey(rows, pass.type, system_.atom_types(), comm_);
  };
  const int bits_moved = adopt(rounding.forces);
  rounding.schedule.plan(std::max(bits_moved, demand_.needs.torques() ? adopt(rounding.torques) : 0));
  timers_.lap(Timers::other);
}

ForcePasses::Tallies ForcePasses::add_forces(Rounding& rounding, Occasion occasion, bool tallies) {
  const TermSums::Layout rows = layout();
  system_.particles.f.zero();
  if (system_.style.rotates()) system_.torque()->zero();
  ForcePass pass = bare_pass(occasion, tallies);
  pass.f = rounding.forces.sink(system_.particles.f.view(), rows);
  if (demand_.needs.torques()) pass.torque = rounding.torques.sink(system_.torque()->view(), rows);
  Tallies sums;
  run_terms(pass, adding_once(false), rounding.tallies, sums);
  rounding.forces.finish(pass.f.sums, rows);
  if (demand_.needs.torques()) rounding.torques.finish(pass.torque.sums, rows);
  timers_.lap(Timers::communication);
  run_terms(pass, adding_once(true), rounding.tallies, sums);
  return sums;
}

void ForcePasses::hold_positions() {
  held_box_ = system_.box;
  held_[0].field = &system_.particles.x;
  held_[1].field = demand_.needs.dipoles ? system_.dipole() : nullptr;
  const int count = system_.particles.count();
  for (auto& [field, values] : held_) {
    if (!field) continue;
    copy_rows({reinterpret_cast<char*>(values.prepare(count).data()), sizeof(Vec3)}, field->raw(),
              sizeof(Vec3), count);
  }
  if (!demand_.needs.orientations) return;
  copy_rows({reinterpret_cast<char*>(held_orientations_.prepare(count).data()), sizeof(Quaternion)},
            system_.orientation()->raw(), sizeof(Quaternion), count);
}

void ForcePasses::swap_held() {
  if (!held_box_) return;
  std::swap(system_.box, *held_box_);
  for (const auto& [field, values] : held_) {
    if (field) swap_vectors(field->view(), values.view(), system_.particles.count());
  }
  if (!demand_.needs.orientations) return;
  swap_orientations(system_.orientation()->view(), held_orientations_.view(), system_.particles.count());
}

void ForcePasses::note_motion() {
  held_box_.reset();
  forget_tallies();
}

Rows<const AtomTally> ForcePasses::tally_atoms(const Choice& choice, Buffer<AtomTally>& buffer) {
  timers_.lap(Timers::output);
  swap_held();
  ForcePass pass = tally_pass();
  pass.atom_tallies = buffer.zeroed(pass.x.size());
  pass.is_for_atoms = true;
  Tallies unused;
  run_terms(pass, choice, rounding_.tallies, unused);
  if (Halo* const halo = layout().halo) halo->merge_into_owners(buffer.data());
  swap_held();
  faults_.stop_if_any(comm_);
  return buffer.view();
}

ForcePasses::Tallies ForcePasses::tally(const Choice& choice, const Scales& scales) {
  timers_.lap(Timers::output);
  swap_held();
  ForcePass pass = tally_pass();
  Tallies sums;
  run_terms(pass, choice, scales, sums);
  swap_held();
  comm_.merge_each<Tally>(sums);
  faults_.stop_if_any(comm_);
  return sums;
}

const Tally& ForcePasses::tally_of(std::size_t term, bool trusts_survey) {
  if (const std::uint64_t tick = system_.clock.noise_tick(); tick != last_asked_) {
    asking_period_ = tick - std::exchange(last_asked_, tick);
  }
  checked_tallies_.resize(terms_.size());
  if (!checked_tallies_[term]) checked_tallies_[term] = checked_tally(term, trusts_survey);
  return *checked_tallies_[term];
}

// A quick tally rounds all terms on the scale of the largest. Where that may be an outlier, the atoms' shares
// are summed instead, which takes several times as long.
Tally ForcePasses::checked_tally(std::size_t term, bool trusts_survey) {
  if (!terms_[term].term->acts()) return {};
  const Choice only = [term](std::size_t other) { return other == term; };
  const bool may_be_quick = trusts_survey && !rounding_.forces.has_outliers();
  if (quick_tallies_.empty() && may_be_quick) {
    quick_tallies_ = tally([](std::size_t /*any*/) { return true; }, rounding_.tallies);
  }
  if (terms_[term].kind->adds_once)
    return quick_tallies_.empty() ? tally(only, rounding_.tallies)[term] : quick_tallies_[term];
  if (!may_be_quick || rounding_.tallies[term].is_too_fine_for(quick_tallies_[term])) {
    Buffer<AtomTally> shares;
    return comm_.merged(sum_of(tally_atoms(only, shares), system_.particles.count()));
  }
  if (!rounding_.tallies[term].is_too_coarse_for(quick_tallies_[term])) return quick_tallies_[term];
  return tally(only, Scales(terms_.size(), TallyScale(quick_tallies_[term])))[term];
}

void ForcePasses::keep(State& state) {
  if (!state.loads() || state.has("drives piston")) state("drives piston", drives_piston_);
  state("schedule", rounding_.schedule);
  state("forces", rounding_.forces);
  state("torques", rounding_.torques);
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    const std::string name = "tally of " + terms_[k].name;
    if (!state.loads() || state.has(name)) state(name, rounding_.tallies[k]);
  }
}

}  // namespace mote
