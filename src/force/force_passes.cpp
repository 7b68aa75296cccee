#include "force/force_passes.h"

namespace mote {

void ForcePasses::start_afresh() {
  rounding_.schedule = {};
  static_cast<void>(terms_.take_alarms());
  terms_.follow({});
}

void ForcePasses::set_minimizing(bool is_minimizing) {
  is_minimizing_ = is_minimizing;
  forget_tallies();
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
  tallies_ = add_forces(rounding_, Occasion::step, tallies);
  if (!tallies) return;
  comm_.merge_each<Tally>(tallies_);
  scales_of_tallies_ = rounding_.tallies;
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
          .occasion = occasion,
          .is_minimizing = is_minimizing_};
}

ForcePass ForcePasses::tally_pass() {
  ForcePass pass = bare_pass(Occasion::look, true);
  pass.keeps_forces = false;
  pass.f = rounding_.forces.discarding_sink(layout());
  if (demand_.needs.dipoles) pass.torque = rounding_.torques.discarding_sink(layout());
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
  if (demand_.needs.dipoles) pass.torque = rounding.torques.surveying_sink(system_.torque()->view(), rows);
  Tallies sums;
  run_terms(pass, adding_once(false), rounding.tallies, sums);
  comm_.merge_each<Tally>(sums);
  for (std::size_t k = 0; k < terms_.size(); ++k) rounding.tallies[k] = TallyScale(sums[k]);

  const auto adopt = [&](TermSums& terms) {
    return terms.adopt_survey(rows, pass.type, system_.atom_types(), comm_);
  };
  const int bits_moved = adopt(rounding.forces);
  rounding.schedule.plan(std::max(bits_moved, demand_.needs.dipoles ? adopt(rounding.torques) : 0));
  timers_.lap(Timers::other);
}

ForcePasses::Tallies ForcePasses::add_forces(Rounding& rounding, Occasion occasion, bool tallies) {
  const TermSums::Layout rows = layout();
  system_.particles.f.zero();
  if (system_.style.rotates()) system_.torque()->zero();
  ForcePass pass = bare_pass(occasion, tallies);
  pass.f = rounding.forces.sink(system_.particles.f.view(), rows);
  if (demand_.needs.dipoles) pass.torque = rounding.torques.sink(system_.torque()->view(), rows);
  Tallies sums;
  run_terms(pass, adding_once(false), rounding.tallies, sums);
  rounding.forces.finish(pass.f.sums, rows);
  if (demand_.needs.dipoles) rounding.torques.finish(pass.torque.sums, rows);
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
}

void ForcePasses::swap_held() {
  if (!held_box_) return;
  std::swap(system_.box, *held_box_);
  for (const auto& [field, values] : held_) {
    if (field) swap_vectors(field->view(), values.view(), system_.particles.count());
  }
}

void ForcePasses::note_motion() {
  held_box_.reset();
  forget_tallies();
}

Rows<const AtomTally> ForcePasses::atom_tallies(const Choice& choice) {
  timers_.lap(Timers::output);
  swap_held();
  ForcePass pass = tally_pass();
  pass.atom_tallies = atom_tallies_.zeroed(pass.x.size());
  pass.is_for_atoms = true;
  Tallies unused;
  run_terms(pass, choice, rounding_.tallies, unused);
  if (Halo* const halo = layout().halo) halo->merge_into_owners(atom_tallies_.data());
  swap_held();
  faults_.stop_if_any(comm_);
  return atom_tallies_.view();
}

ForcePasses::Tallies ForcePasses::tally(const Choice& choice) {
  timers_.lap(Timers::output);
  swap_held();
  ForcePass pass = tally_pass();
  Tallies sums;
  run_terms(pass, choice, scales_of_tallies_, sums);
  swap_held();
  comm_.merge_each<Tally>(sums);
  faults_.stop_if_any(comm_);
  return sums;
}

const Tally& ForcePasses::tally_of(std::size_t term, bool trusts_survey) {
  if (const std::uint64_t tick = system_.clock.noise_tick(); tick != last_asked_) {
    asking_period_ = tick - std::exchange(last_asked_, tick);
  }
  if (tallies_.empty()) {
    scales_of_tallies_ = trusts_survey ? rounding_.tallies : Scales(terms_.size());
    tallies_ = tally([](std::size_t /*any*/) { return true; });
  }
  if (!scales_of_tallies_[term].fits(tallies_[term])) {
    scales_of_tallies_[term] = TallyScale(tallies_[term]);
    tallies_[term] = tally([term](std::size_t other) { return other == term; })[term];
  }
  return tallies_[term];
}

void ForcePasses::keep(State& state) {
  state("schedule", rounding_.schedule);
  state("forces", rounding_.forces);
  state("torques", rounding_.torques);
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    const std::string name = "tally of " + terms_[k].name;
    if (!state.loads() || state.has(name)) state(name, rounding_.tallies[k]);
  }
}

}  // namespace mote
