#include "method/body_fix.h"

#include "collective/group_sums.h"
#include "force/force_field.h"

namespace mote {
namespace {

using BodyPlacing = BodyMotion::Placing;

bool has_added_forces(const Arguments& arguments) {
  return arguments.given("langevin") || arguments.given("gravity");
}

Traits body_traits(const Arguments& arguments, int dimension, HeldQuantities held) {
  const bool thermostats = held.temperature || arguments.given("langevin");
  Traits traits{.hooks = {Hook::initial_integrate, Hook::place_sites, Hook::select_atoms, Hook::post_force,
                          Hook::hand_on_force, Hook::constrain, Hook::final_integrate, Hook::finish_motion,
                          Hook::end_of_step},
                .role = thermostats ? Role::thermostatted_integrator : Role::integrator,
                .freedoms = {.rotation = true},
                .edges = PressureTargets::edges_in(arguments, dimension),
                .moves_bodies = true};
  if (has_added_forces(arguments)) traits.hooks.push_back(Hook::last_force);
  return traits;
}

ExactSums<6> total_of(const Rows<const AtomVirial>& virials, const System& system, const Communicator& comm,
                      GroupMask group) {
  return sum_over<6>(
      system, comm, group, KOKKOS_LAMBDA(int i, ExactSums<6>& sums) {
        for (int k = 0; k < 6; ++k) sums[k].add(virials[i][k]);
      });
}

}  // namespace

Style<Fix> BodyFix::style(std::string summary, BodyMotion::Turning turning, HeldQuantities held) {
  std::vector<Keyword> keywords = RigidBodies::keywords();
  if (!held.temperature) keywords.push_back(BodyBath::langevin_keyword());
  keywords.push_back(BodyBath::gravity_keyword());
  if (held.temperature || held.pressure) keywords = concatenated({keywords, BodyEnsemble::keywords(held)});
  return Style<Fix>::variant_of<BodyFix>(Syntax(std::move(summary), {}, std::move(keywords)), turning, held);
}

BodyFix& BodyFix::named(const Modify& modify, std::string_view id) {
  auto* const found = dynamic_cast<BodyFix*>(&modify.fix(id));
  if (!found) fail("fix {} has no rigid bodies; name a fix of one of the rigid styles", id);
  return *found;
}

std::vector<BodyFix*> BodyFix::all_in(const Modify& modify) {
  std::vector<BodyFix*> all;
  for (const auto& fix : modify.fixes()) {
    if (auto* const of_bodies = dynamic_cast<BodyFix*>(fix.get())) all.push_back(of_bodies);
  }
  return all;
}

BodyFix::BodyFix(const Identity& identity, const Arguments& arguments, const Context& context,
                 BodyMotion::Turning turning, HeldQuantities held)
    : Fix(identity, body_traits(arguments, context.system.box.dimension, held)),
      system_(context.system),
      comm_(context.comm),
      modify_(context.modify),
      forces_(context.forces),
      log_(context.log),
      turning_(turning),
      bodies_(identity, arguments, context),
      virial_(system_, identity) {
  if (has_added_forces(arguments)) bath_.emplace(identity, arguments, context);
  if (held.temperature || held.pressure) ensemble_.emplace(*this, arguments, context, held);
  set_offer({.scalar = true,
             .scalar_is_extensive = ensemble_.has_value(),
             .array_columns = 15,
             .array_rows = bodies_.choice().listed_bodies().value_or(0)});
}

RigidBodies& BodyFix::bodies() {
  if (!system_.clock.running || modify_.loop() == Modify::Loop::minimization) bodies_.bring_up_to_date();
  return bodies_;
}

void BodyFix::follow_shift(GroupMask group, const Vec3& distance, const Int3& periods) {
  bodies_.follow_box(is_slowed_by_box());
  bodies_.motion().shift(group, distance, periods);
}

bool BodyFix::modify(const Argument& keyword) {
  if (keyword.name == "virial") counts_virial_ = keyword.yes();
  if (keyword.name == "bodyforces") sums_early_ = keyword.is("early");
  const bool is_for_barostat = ensemble_ && ensemble_->modify(keyword);
  if (keyword.name == "temp" && (!is_for_barostat || !ensemble_->target().empty())) {
    log_.warn("{} takes its temperature from the motion of its bodies, so this compute {}",
              identity().label(),
              is_for_barostat ? "counts only in its pressure" : "has no effect; remove this line");
  }
  return is_for_barostat || keyword.name == "temp" || keyword.name == "virial" ||
         keyword.name == "bodyforces";
}

void BodyFix::begin_run() {
  if (modify_.is_dynamic(identity().group.name)) {
    fail("the atoms of a body cannot change, but group {} is dynamic; give fix {} a static group",
         identity().group.name, id());
  }
  if (bath_) bath_->begin_run();
  if (ensemble_) ensemble_->begin_run();
  others_ = survey_others();
  has_atomic_virial_ = !modify_.changes_box() && !others_.heat_by_forces &&
                       forces_.bath().frictions.empty() && (!bath_ || bath_->target().empty());
  bodies_.bring_up_to_date();
  for (const auto& fix : modify_.fixes()) {
    if (fix->traits().role != Role::thermostat || !fix->traits().has(Hook::last_force)) continue;
    bodies_.require_whole(fix->group(), fix->identity().label() + " weights the forces on its atoms");
  }
}

BodyFix::Others BodyFix::survey_others() const {
  Others others;
  for (const auto& fix : modify_.fixes()) {
    const Traits& other = fix->traits();
    if (fix.get() == this) continue;
    if (other.changes_box()) {
      others.move = true;
      others.stretch_after_step =
          others.stretch_after_step || (other.has(Hook::end_of_step) && !other.moves_bodies);
    }
    if (other.moves_bodies) continue;
    const bool overlaps = modify_.is_dynamic(fix->identity().group.name) ||
                          count_shared(system_, comm_, group(), fix->group()) > 0;
    others.move = others.move || other.has(Hook::post_integrate) || (overlaps && other.integrates());
    others.integrate = others.integrate || (overlaps && other.integrates());
    others.heat_by_forces =
        others.heat_by_forces || (overlaps && other.role == Role::thermostat && other.adds_forces());
    others.hand_on_forces = others.hand_on_forces || other.has(Hook::hand_on_force);
    const bool acts_between_steps = other.has(Hook::begin_motion) || other.has(Hook::end_of_step);
    const bool is_thermal = other.role == Role::thermostat || other.needs_inertia;
    others.change_velocities = others.change_velocities || (overlaps && acts_between_steps && is_thermal);
  }
  return others;
}

void BodyFix::first_step() {
  if (ensemble_) ensemble_->first_step(bodies_.kinetics(), std::exchange(starts_afresh_, false));
}

void BodyFix::keep(State& state) {
  if (ensemble_) state("ensemble", *ensemble_);
  bodies_.keep(state);
  state("virial", virial_);
}

void BodyFix::initial_integrate() {
  BodyMotion& motion = bodies_.motion();
  if (others_.change_velocities) {
    motion.take_up_velocities();
    motion.sum_forces();
  }
  bodies_.follow_box(is_slowed_by_box());
  if (ensemble_ && ensemble_->has_barostat()) {
    ensemble_->dilate();
    bodies_.follow_box(false);
  }
  motion.kick_and_move(scaling(), turning_, has_atomic_virial_ ? virial_.first_reactions() : nullptr);
  if (ensemble_) ensemble_->move_chains(bodies_.kinetics());
}

// As the barostat does with the atoms of other integrators.
bool BodyFix::is_slowed_by_box() const {
  return std::ranges::any_of(modify_.fixes(), [&](const auto& fix) {
    return fix.get() != this && fix->traits().changes_box() &&
           (fix->encloses_others() || fix->traits().moves_bodies);
  });
}

void BodyFix::place_sites() {
  if (!others_.move) return;
  bodies_.follow_box(is_slowed_by_box());
  bodies_.motion().place_atoms(BodyPlacing::all);
}

// The noise of a bath on the atoms has no place in the pressure, and would heat a barostat.
void BodyFix::select_atoms() {
  if (others_.heat_by_forces && !others_.hand_on_forces) virial_.note_forces(true);
}

void BodyFix::post_force() {
  const bool sets_up = system_.clock.step() == system_.clock.run.first;
  if (sets_up && !bodies_.are_fresh()) bodies_.motion().take_up_velocities();
  if (sums_early_) bodies_.motion().sum_forces();
}

void BodyFix::hand_on_force() {
  if (others_.heat_by_forces && !others_.hand_on_forces) return;
  if (!has_atomic_virial_ || system_.clock.step() == system_.clock.run.first)
    virial_.note_forces(others_.heat_by_forces);
}

void BodyFix::last_force() { bath_->act_on(bodies_.table()); }

void BodyFix::constrain() {
  if (!sums_early_) bodies_.motion().sum_forces();
  if (system_.clock.step() == system_.clock.run.first) start_from_forces();
  bodies_.note_step();
}

void BodyFix::start_from_forces() {
  starts_afresh_ = bodies_.are_fresh();
  const bool follows_lammps = starts_afresh_ && has_atomic_virial_;
  bodies_.motion().place_atoms(BodyPlacing::velocities,
                               follows_lammps ? virial_.second_reactions() : nullptr);
  if (follows_lammps) virial_.repeat_second_reactions(bodies_.table());
}

void BodyFix::final_integrate() {
  bodies_.motion().kick(scaling(), has_atomic_virial_ ? virial_.second_reactions() : nullptr);
}

void BodyFix::finish_motion() {
  if (others_.integrate) bodies_.motion().place_atoms(BodyPlacing::velocities);
  if (!ensemble_ || !ensemble_->has_barostat()) return;
  ++system_.revision;
  ensemble_->push_piston(bodies_.kinetics(), system_.clock.timestep());
}

// Or else the output would show stretched bodies, and an edit would make them stay so.
void BodyFix::end_of_step() {
  if (others_.change_velocities) bodies_.motion().take_up_velocities();
  bodies_.follow_box(false);
  bodies_.motion().place_atoms(BodyPlacing::all);
  ++system_.revision;
}

double BodyFix::scalar() {
  if (ensemble_) return ensemble_->energy();
  const BodyKinetics kinetics = bodies().kinetics();
  return kinetics.freedoms() > 0 ? kinetics.twice_energy() / (kinetics.freedoms() * system_.units.boltzmann)
                                 : 0;
}

const Table& BodyFix::array() {
  if (std::exchange(array_at_, system_.revision) != system_.revision) array_ = bodies().array();
  return array_;
}

std::string BodyFix::target() const {
  const std::string of_bath = bath_ ? bath_->target() : "";
  return of_bath.empty() && ensemble_ ? ensemble_->target() : of_bath;
}

bool BodyFix::contributes_virial() const {
  return counts_virial_ && (!system_.clock.running || modify_.loop() != Modify::Loop::minimization);
}

Rows<const AtomVirial> BodyFix::atom_virials() {
  return virial_.of_atoms(bodies_.table(), bodies_.members());
}

Contribution BodyFix::contribution() {
  return {.virial = total_of(atom_virials(), system_, comm_, Groups::all).values()};
}

bool BodyFix::takes_freedoms() const { return bodies_.constrain_atoms(); }

Rows<const LostFreedoms> BodyFix::lost_freedoms() { return bodies_.members().lost->view(); }

}  // namespace mote
