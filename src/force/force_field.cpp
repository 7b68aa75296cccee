#include "force/force_field.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "core/checksum.h"

namespace mote {
namespace {

double longest_step(const System& system, const Communicator& comm) {
  const Rows<const Vec3> v = system.particles.v.view();
  const auto compare = KOKKOS_LAMBDA(int i, Largest<double>& fastest) { fastest.merge({squared(v[i])}); };
  return system.clock.timestep() *
         sqrt(comm.merged(reduce<Largest<double>>("fastest atom", system.particles.count(), compare)).value);
}

}  // namespace

ForceField::ForceField(System& system, const Communicator& comm, Log& log, Neighborhood& neighborhood,
                       Faults& faults, Timers& timers)
    : system_(system),
      comm_(comm),
      log_(log),
      neighborhood_(neighborhood),
      terms_({system, comm, log, faults, timers, neighborhood, *this}),
      passes_({system, comm, log, faults, timers, neighborhood, *this}, terms_, demand_) {}

void ForceField::catch_up(Stage wanted) {
  if (stage() == Stage::stale) choose(is_as_last_run_left_it());
  if (stage() >= wanted) return;
  set_up_terms();
  neighborhood_.set_up(demand_);
  stage_ = Stage::lists;
  if (follows_last_run_) return;
  for (const auto& entry : terms_) entry.term->take_present_state(true);
}

void ForceField::choose(bool as_in_last_run) {
  follows_last_run_ = as_in_last_run;
  State last_run(last_run_, State::Direction::load, State::Purpose::restart);
  for (const auto& entry : terms_) as_in_last_run ? entry.term->keep_choices(last_run) : entry.term->choose();
  prepare();
  edits_seen_ = system_.edits;
  stage_ = Stage::coefficients;
}

unsigned ForceField::kinds_with_links() const {
  unsigned kinds = 0;
  system_.topology.for_each_kind(
      [&](const LinkKind& links) { kinds = 2 * kinds + (links.total > 0 ? 1 : 0); });
  return kinds;
}

void ForceField::prepare() {
  demand_ = {};
  prepared_kinds_ = kinds_with_links();
  for (const auto& entry : terms_) entry.term->prepare(demand_);
  passes_.forget_tallies();
}

void ForceField::set_up_terms() {
  for (const auto& entry : terms_) entry.term->set_up();
}

bool ForceField::set_up_run() {
  catch_up(Stage::coefficients);
  if (stage_ < Stage::lists) set_up_terms();
  if (!follows_last_run_) put_on_grid();
  neighborhood_.set_up(demand_);
  if (std::exchange(stage_, Stage::run) == Stage::run) return true;
  passes_.forget_tallies();
  note_last_run();
  return std::exchange(follows_last_run_, true);
}

void ForceField::resume_run() {
  choose(true);
  set_up_terms();
  neighborhood_.resume(demand_);
  stage_ = Stage::run;
}

void ForceField::put_on_grid() {
  // Without a cutoff, what the atoms span is the only length that is known to matter.
  double length = demand_.cutoff;
  if (length == 0) {
    const Extent atoms = comm_.merged(extent_of(system_.particles.x.view(), system_.particles.count()));
    length = std::max({system_.units.default_skin, largest_component(atoms.lo), largest_component(atoms.hi)});
  }
  // In a box that is at all large, a slow drift may be shorter than the spacing.
  if (const double drift = 0x1p8 * longest_step(system_, comm_); drift > 0) {
    length = std::clamp(drift, 0x1p-8 * length, length);
  }
  if (system_.box.grid_resolves(length)) return system_.snap_to_grid(demand_.cutoff);
  system_.box.leave_grid();
  log_.warn(
      "the periodic box is so large beside the distances that matter that positions far from the origin lose "
      "many "
      "digits, "
      "and the last bits can depend on the ranks; use a smaller box, or boundary s or m");
}

void ForceField::end_run() {
  if (is_adapted_) note_last_run();
  for (const auto& entry : terms_) entry.term->end_run();
  has_warned_of_energy_ = false;
}

void ForceField::refresh_coefficients(bool have_jumped) {
  const double listed_cutoff = demand_.cutoff;
  is_adapted_ = true;
  prepare();
  if (demand_.cutoff != listed_cutoff) {
    neighborhood_.set_up(demand_);
  } else if (demand_.needs.charges) {
    neighborhood_.halo().copy_to_ghosts(*system_.charge());
  }
  if (have_jumped) passes_.hasten_survey();
}

void ForceField::follow_edit(Edit edit) {
  system_.note_edit();
  edits_seen_ = system_.edits;
  system_.assign_masses();
  is_adapted_ = true;
  for (const auto& entry : terms_) {
    if (edit == Edit::atoms) entry.term->choose();
    entry.term->follow_edit();
  }
  if (edit == Edit::atoms || prepared_kinds_ != kinds_with_links()) {
    prepare();
    passes_.hasten_survey();
  }
  passes_.forget_tallies();
  neighborhood_.follow_edit(demand_);
}

void ForceField::compute_forces() { compute_forces(true, passes_.expects_request()); }
void ForceField::compute_conservative_forces() { compute_forces(false, true); }

void ForceField::compute_forces(bool is_thermal, bool tallies) {
  for (const auto& entry : terms_) {
    if (!entry.term->adapt()) continue;
    note_last_run();
    prepare();
  }
  for (const auto& entry : terms_) entry.term->take_present_state(is_thermal);
  passes_.compute_forces(tallies);
}

void ForceField::preview_forces() {
  catch_up();
  passes_.preview_forces();
}

PairBath ForceField::bath() const {
  PairBath all;
  for (const auto& entry : terms_) all.merge(entry.term->bath());
  return all;
}

Contribution ForceField::contribution(std::string_view name) {
  catch_up();
  const std::size_t index = terms_.index_of(name);
  const Tally& sums = passes_.tally_of(index, follows_last_run_);
  Contribution result{sums.energy() + sums.coulomb_energy(), sums.coulomb_energy()};
  require_finite(result.energy);
  for (int k = 0; k < 6; ++k) result.virial[k] = sums.virial(k);
  return result += terms_[index].term->correction();
}

// In a run, atoms that are meant to move have been stopped by their forces. What is left are those of a wall.
void ForceField::require_finite(double energy) {
  if (std::isfinite(energy)) return;
  constexpr std::string_view problem =
      "the energy is not finite (NaN); look for atoms that lie on top of each other";
  if (!system_.clock.running || passes_.is_minimizing()) fail("{}", problem);
  if (!std::exchange(has_warned_of_energy_, true)) log_.warn("step {}: {}", system_.clock.step(), problem);
}

Rows<const AtomTally> ForceField::atom_tallies(Words names) {
  catch_up();
  return passes_.atom_tallies(
      [&](std::size_t index) { return std::ranges::count(names, terms_[index].name) > 0; });
}

bool ForceField::is_as_last_run_left_it() {
  if (stage() != Stage::stale) return follows_last_run_;
  if (last_run_.empty()) return false;
  std::uint64_t of_last_run = 0;
  State(last_run_, State::Direction::load, State::Purpose::restart)("fingerprint", of_last_run);
  return of_last_run == fingerprint();
}

std::uint64_t ForceField::fingerprint() {
  Sections sections;
  State state(sections, State::Direction::save, State::Purpose::restart);
  for (const auto& entry : terms_) entry.term->keep_definition(state);
  state("masses", system_.type_masses);
  state("atom edits", system_.atom_edits);
  state("exclusions", neighborhood_.settings.exclusions);
  std::array has_field{system_.charge() != nullptr, system_.molecule() != nullptr,
                       system_.own_mass() != nullptr};
  state("fields", has_field);

  std::string all;
  for (const auto& [name, section] : sections) all += name + section.bytes;
  return fingerprint_of(all);
}

void ForceField::note_last_run() {
  last_run_.clear();
  State state(last_run_, State::Direction::save, State::Purpose::restart);
  std::uint64_t present = fingerprint();
  state("fingerprint", present);
  for (const auto& entry : terms_) entry.term->keep_choices(state);
  is_adapted_ = false;
}

void ForceField::keep(State& state) {
  if (is_adapted_) note_last_run();
  for (const auto& entry : terms_) entry.term->keep_definition(state);
  state("last run", last_run_);
  if (!state.loads() || state.has("rounding")) state("rounding", passes_);
  for (const auto& entry : terms_) entry.term->keep(state);
}

}  // namespace mote
