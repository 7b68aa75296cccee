#include "method/shake.h"

#include <numbers>

#include "collective/group_sums.h"
#include "force/bonded_forces.h"
#include "force/force_field.h"
#include "method/constraint_forces.h"
#include "method/constraint_report.h"
#include "modify/constraint_rules.h"
#include "modify/modify.h"

namespace mote {
namespace {

Syntax constraint_syntax(std::string summary) {
  const Parameter types = arg::word("type").repeated().optional();
  return Syntax(
      std::move(summary),
      {arg::real("tol").at_least(0).means("the accuracy of the iteration"),
       arg::positive_int("iter").means("the most iterations in a step"),
       arg::integer("N").at_least(0).means("steps between statistics in the log; 0 for none")},
      {{"b", {types}, "hold the bonds of these types"},
       {"a", {types}, "and these angles between two held bonds"},
       {"t", {types}, "and the bonds of atoms of these types"},
       {"m", {arg::real("mass").above(0).repeated().optional()}, "or of these masses, give or take 0.1"},
       {"mol", {arg::word("template")}, "has no effect: inserted molecules are held in any case"},
       {"kbond", {arg::real("K").at_least(0)}, "for minimize: K (r - r0)^2; by default 1e9 kB"}});
}

HeldLinks::Choice chosen_links(const Identity& identity, const Arguments& arguments, const System& system) {
  if (!system.style.has(Typed::bond)) {
    fail("fix {} holds bonds, and atom_style {} has none; put {} first", identity.style, system.style.name,
         AtomStyle::those_with(Typed::bond));
  }
  HeldLinks::Choice choice;
  choice.group = identity.group.bit;
  for (const Argument& keyword : arguments.keywords()) {
    const auto add_types = [&](Typed kind, std::set<int>& types) {
      for (const std::string& word : keyword.words) {
        const IndexRange range = system.types_named(kind, word);
        for (int type = range.first; type <= range.last; ++type) types.insert(type);
      }
    };
    if (keyword.name == "b") add_types(Typed::bond, choice.bond_types);
    if (keyword.name == "a") add_types(Typed::angle, choice.angle_types);
    if (keyword.name == "t") add_types(Typed::atom, choice.atom_types);
    if (keyword.name == "mol") static_cast<void>(system.templates.find(keyword.word()));
    for (std::size_t k = 0; keyword.name == "m" && k < keyword.words.size(); ++k)
      choice.masses.push_back(keyword.real(k));
  }
  if (arguments.keywords().empty()) fail("fix {} needs something to hold; add b, t or m", identity.style);
  return choice;
}

/// SHAKE adds the forces under which the next step ends with the right lengths. RATTLE splits them in two:
/// the half kick that ends this step makes the velocities tangent, and the one that begins the next sets the
/// lengths. Under velocity Verlet both have the same positions.
class Shake final : public Fix, public DistanceHolder {
  using Goal = ConstraintSolver::Goal;
  using VirialUse = ConstraintForces::VirialUse;

 public:
  Shake(const Identity& identity, const Arguments& arguments, const Context& context, Corrected corrected)
      : Fix(identity, {.hooks = {Hook::initial_integrate, Hook::post_integrate, Hook::constrain,
                                 Hook::finish_motion, Hook::end_of_step},
                       .acts_in_minimization = true,
                       .holds_distances = true}),
        context_(context),
        system_(context.system),
        is_rattle_(corrected == Corrected::positions_and_velocities),
        report_interval_(arguments["N"].integer()),
        stiffness_(arguments.given("kbond") ? arguments["kbond"].real() : 1e9 * system_.units.boltzmann),
        links_(std::make_shared<HeldLinks>(system_, context.comm, identity.field_name(""),
                                           chosen_links(identity, arguments, system_))),
        moves_(identity, context, *links_, {arguments["tol"].real(), arguments["iter"].small_integer()}),
        virials_(system_.particles, identity.field_name("virial"), 6),
        lost_(system_.particles, identity.field_name("lost freedoms")) {
    lost_->is_derived = true;
    for (const Typed kind : {Typed::bond, Typed::angle})
      BondedForces::of(context.forces, kind).leave_out(links_);
    set_offer({.scalar = true, .scalar_is_extensive = true});
    if (!context.disk.is_resuming) log_cluster_counts(moves_.solver, method(), context);
  }

  bool modify(const Argument& keyword) override {
    if (keyword.name != "energy" && keyword.name != "virial") return false;
    (keyword.name == "energy" ? counts_energy_ : counts_virial_) = keyword.yes();
    return true;
  }

  void keep(State& state) override {
    state("energy", energy_);
    state("awaits settling", awaits_settling_);
    if (state.is_checkpoint()) state("shows preview", shows_preview_);
  }

  void begin_run() override {
    const Modify& modify = context_.modify;
    if (modify.is_dynamic(identity().group.name))
      fail("{} cannot follow a dynamic group; give it a static one", identity().label());
    if (std::exchange(holds_old_positions_, false)) context_.forces.passes().note_motion();  // in a rerun
    follow_lengths();
    known_constraints_ = links_->checksum();
    moves_.solver.moved = modify.groups_of(&Traits::moves_by_inertia);
    moves_.variants.clear();
    if (!system_.clock.running) return;
    if (!is_minimizing()) return meet_integrators();
    if (system_.clock.is_resuming) return;
    context_.log.warn("in a minimization, {} holds its distances by springs with kbond = {:g}",
                      identity().label(), stiffness_);
  }

  void first_step() override {
    if (!std::exchange(has_reported_start_, false) && !is_minimizing()) report();
  }

  // It comes first and last among the integrators.
  [[nodiscard]] bool encloses_others() const override { return true; }

  void initial_integrate() override {
    is_in_step_ = true;
    holds_old_positions_ = false;
    if (!has_passing_forces_) return;
    moves_.forecast(1);
    moves_.add_forces(goal(), 1, {});
  }

  // New constraints have kept the lengths that they came with so far, since a force that set them right
  // within a step would leave the atoms very fast.
  void post_integrate() override {
    if (awaits_settling_) moves_.settle();
  }

  void constrain() override {
    follow_lengths();
    energy_ = 0;
    shows_preview_ = !system_.clock.running;
    if (shows_preview_) return preview();
    const bool sets_up = !std::exchange(is_in_step_, false);  // also for each frame of a rerun
    const bool have_changed = std::exchange(known_constraints_, links_->checksum()) != links_->checksum();
    if (sets_up || have_changed) virials_->zero();
    awaits_settling_ = have_changed && !sets_up;
    if (is_minimizing()) {
      energy_ = moves_.restrain(stiffness_, {virials()});
      return;
    }
    if (sets_up) report();
    has_reported_start_ = sets_up;
    if (sets_up) settle_at_start();
    if (corrects_velocities_) return rattle(sets_up);
    const int half_kicks = sets_up ? 1 : 2;
    moves_.forecast(half_kicks);
    moves_.amend_forecasts();
    moves_.add_forces(goal(), half_kicks, {virials()});
    moves_.pass_on_forces();
  }

  void finish_motion() override {
    if (corrects_velocities_ && !has_barostat_) hold_from_whole_step();
  }

  void restrict_change(const Rows<const Vec3>& old_velocities) override {
    moves_.forecast_change(old_velocities);
    moves_.correct_velocities(moves_.solver.moved, {});
  }

  [[nodiscard]] bool is_due(Step step) const override {
    return report_interval_ > 0 && step % report_interval_ == 0;
  }
  void end_of_step() override { report(); }

  // From here on, energies are those of the settled positions, which need new ghosts.
  void end_run() override {
    if (!std::exchange(holds_old_positions_, false)) return;
    context_.forces.passes().note_motion();
    system_.note_setting();
  }

  double scalar() override { return energy_; }
  [[nodiscard]] bool contributes() const override { return counts_energy_ || counts_virial_; }
  [[nodiscard]] bool contributes_virial() const override { return counts_virial_; }
  [[nodiscard]] bool hides_energy() const override { return !counts_energy_; }
  [[nodiscard]] bool splits_virial() const override { return true; }
  Rows<const AtomVirial> atom_virials() override { return virials(); }

  Contribution contribution() override {
    Contribution added{counts_energy_ ? energy_ : 0};
    if (!counts_virial_) return added;
    const Rows<const AtomVirial> of_atoms = virials();
    const auto terms = KOKKOS_LAMBDA(int i, ExactSums<6>& sums) {
      for (int c = 0; c < 6; ++c) sums[c].add(of_atoms[i][c]);
    };
    added.virial = sum_over<6>(system_, context_.comm, group(), terms).values();
    return added;
  }

  [[nodiscard]] bool takes_freedoms() const override { return true; }

  Rows<const LostFreedoms> lost_freedoms() override {
    links_->follow_edits();
    if (lost_at_ != links_->searches()) {
      system_.assign_masses();
      moves_.solver.moved = context_.modify.groups_of(&Traits::moves_by_inertia);
      moves_.solver.share_freedoms(*lost_);
      lost_at_ = links_->searches();
    }
    return lost_->view();
  }

 private:
  [[nodiscard]] std::string_view method() const { return is_rattle_ ? "RATTLE" : "SHAKE"; }
  [[nodiscard]] Goal goal() const { return awaits_settling_ ? Goal::keep_lengths : Goal::hold_lengths; }
  [[nodiscard]] bool is_minimizing() const { return context_.modify.loop() == Modify::Loop::minimization; }

  [[nodiscard]] Rows<AtomVirial> virials() const {
    if (shows_preview_) return previewed_virials_.view();
    const Rows<double> numbers = virials_->view();
    return Rows<AtomVirial>(reinterpret_cast<AtomVirial*>(numbers.data()), numbers.size() / 6);
  }

  void report() {
    if (report_interval_ > 0) log_constraint_statistics(moves_.solver, *links_, method(), context_);
  }

  void meet_integrators() {
    has_barostat_ = false;
    has_passing_forces_ = false;
    bool may_correct_velocities = true;
    for (const auto& fix : context_.modify.fixes()) {
      has_barostat_ = has_barostat_ || (fix->traits().changes_box() && fix->traits().integrates());
      auto* const variant = dynamic_cast<VerletVariant*>(fix.get());
      if (!variant) continue;
      moves_.variants.push_back(variant);
      has_passing_forces_ = has_passing_forces_ || variant->passing_forces() != nullptr;
      may_correct_velocities = may_correct_velocities && variant->objection(true).empty();
      const std::string_view objection = variant->objection(is_rattle_);
      if (!objection.empty()) refuse_held_atoms(*this, *fix, objection, system_, context_.comm);
    }
    // One force cannot serve two half kicks that differ.
    corrects_velocities_ = is_rattle_ || (has_passing_forces_ && may_correct_velocities);
  }

  [[nodiscard]] double rest_value(Typed kind, int type) const {
    const BondedForces& forces = BondedForces::of(context_.forces, kind);
    const double value = forces.chosen.style ? forces.chosen.style->rest_length(type) : 0;
    if (value > 0) return value;
    fail(
        "{0} holds {1}s of type {2}, and {1}_style {3} gives them no {4}; use a style that does, such as "
        "zero",
        identity().label(), name_of(kind), type, forces.style_of(type),
        kind == Typed::bond ? "r0" : "theta0");
  }

  [[nodiscard]] double length_of(const ConstraintKind& kind) const {
    const double first = rest_value(Typed::bond, kind.bond_type);
    if (kind.angle_type == 0) return first;
    const double second = rest_value(Typed::bond, kind.other_bond_type);
    const double angle = rest_value(Typed::angle, kind.angle_type);
    if (std::abs(std::sin(angle)) < 1e-6) {
      fail(
          "{} cannot hold the straight angles of type {} by a distance; use fix rigid/small for such "
          "molecules",
          identity().label(), kind.angle_type);
    }
    return sqrt(first * first + second * second - 2 * first * second * std::cos(angle));
  }

  // A fix may have changed the links or the coefficients in this very step.
  void follow_lengths() {
    links_->follow_edits();
    std::vector<double> lengths;
    for (const ConstraintKind& kind : links_->kinds()) {
      lengths.push_back(length_of(kind));
      if (2 * lengths.back() < system_.box.shortest_period()) continue;
      fail("{} holds a distance of {:g}, which is half the periodic box or more; use a larger box",
           identity().label(), lengths.back());
    }
    moves_.solver.set_lengths(lengths);
  }

  // As in LAMMPS, the step's other forces and its energies are those from before the move.
  void settle_at_start() {
    context_.forces.passes().hold_positions();
    moves_.settle();
    holds_old_positions_ = true;
  }

  void hold_from_whole_step() {
    moves_.forecast(1);
    moves_.drop_passing_forces();
    moves_.add_forces(goal(), 1, {virials()});
  }

  void rattle(bool sets_up) {
    moves_.forecast(sets_up ? 0 : 1);
    moves_.amend_forecasts();
    // An atom that nothing moves gets no kicks that would have to be made up for.
    moves_.correct_velocities(sets_up ? Groups::all : moves_.solver.moved, {virials()});
    if (sets_up) return hold_from_whole_step();
    if (!has_barostat_) return;
    // The barostat is about to ask for the virial. That of either half kick alone has a large term in the
    // box's rate of strain.
    moves_.forecast(2);
    moves_.amend_forecasts();
    moves_.add_forces(goal(), 1, {virials(), 0.5, 0.5});
    moves_.take_back_half_kick();
  }

  /// The forces that a run would start from, if the atoms need not be moved first.
  void preview() {
    previewed_virials_.zeroed(system_.particles.count());
    const Rows<Vec3> v = system_.particles.v.view();
    Buffer<Vec3> velocities;
    const RawRows copy{reinterpret_cast<char*>(velocities.prepare(v.size()).data()), sizeof(Vec3)};
    copy_rows(copy, system_.particles.v.raw(), sizeof(Vec3), system_.particles.count());
    if (is_rattle_) {
      moves_.forecast(0);
      moves_.correct_velocities(Groups::all, {});
    }
    moves_.forecast(1);
    moves_.add_forces(Goal::keep_lengths, 1, {virials()});
    copy_rows(system_.particles.v.raw(), copy, sizeof(Vec3), system_.particles.count());
  }

  Context context_;
  System& system_;
  bool is_rattle_;
  Step report_interval_;
  double stiffness_;
  bool counts_energy_ = true;
  bool counts_virial_ = true;

  std::shared_ptr<HeldLinks> links_;
  ConstraintForces moves_;
  ScopedField<double> virials_;
  ScopedField<LostFreedoms> lost_;
  std::optional<std::uint64_t> lost_at_;
  Buffer<AtomVirial> previewed_virials_;
  bool shows_preview_ = false;
  double energy_ = 0;
  bool awaits_settling_ = false;

  // In a run.
  bool has_barostat_ = false;
  bool has_passing_forces_ = false;
  bool corrects_velocities_ = false;
  bool has_reported_start_ = false;
  std::uint64_t known_constraints_ = 0;
  bool is_in_step_ = false;
  bool holds_old_positions_ = false;
};

}  // namespace

Style<Fix> constraint_style(std::string summary, Corrected corrected) {
  return Style<Fix>::variant_of<Shake>(constraint_syntax(std::move(summary)), corrected);
}

}  // namespace mote
