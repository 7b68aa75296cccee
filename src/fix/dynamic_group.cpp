#include "method/dynamic_group.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "core/scoped_value.h"
#include "modify/fix.h"
#include "quantity/atom_values.h"
#include "quantity/readings.h"
#include "system/selection.h"

namespace mote {
namespace {

/// Chooses the members of a group anew every few steps, once the force field has acted. It is a fix that only
/// the group command defines.
class DynamicGroup final : public Fix {
 public:
  static Syntax syntax() { return dynamic_group_syntax(); }
  DynamicGroup(const Identity& identity, const Arguments& arguments, const Context& context);

  void begin_run() override;
  void select_atoms() override;
  void end_run() override { note_circumstances(); }
  void keep(State& state) override;

  /// Returns how many atoms of this rank have joined or left.
  std::int64_t choose_members();

 private:
  /// Fails if the parent group or the region is gone.
  [[nodiscard]] Selection candidates() const;

  // While these stay the same, a run merely continues the last one.
  [[nodiscard]] std::string rule() const;
  [[nodiscard]] std::uint64_t readings() const;
  void note_circumstances();

  System& system_;
  const Communicator& comm_;
  Quantities& quantities_;
  std::string parent_;
  std::string region_;
  std::vector<AtomValue> conditions_;
  Step every_;
  std::string last_rule_;
  std::optional<std::uint64_t> last_readings_;
  Buffer<char> is_member_;
};

DynamicGroup::DynamicGroup(const Identity& identity, const Arguments& arguments, const Context& context)
    : Fix(identity, {.hooks = {Hook::select_atoms}, .acts_in_minimization = true, .chooses_members = true}),
      system_(context.system),
      comm_(context.comm),
      quantities_(context.quantities),
      parent_(arguments["parent"].word()),
      region_(arguments.given("region") ? arguments["region"].word() : ""),
      every_(arguments["every"].integer()) {
  static_cast<void>(candidates());
  if (arguments.given("var")) conditions_.emplace_back("v_" + arguments["var"].word(), context.quantities);
  if (arguments.given("property")) {
    const std::string& property = arguments["property"].word();
    conditions_.emplace_back((system_.particles.find<double>("i_" + property) ? "i_" : "d_") + property,
                             context.quantities);
  }
}

Selection DynamicGroup::candidates() const { return {system_.groups.find(parent_).bit, system_, region_}; }

std::string DynamicGroup::rule() const {
  std::string text = fmt::format("{} {} region {} if", system_.atom_edits, parent_, region_);
  for (const AtomValue& condition : conditions_) text += ' ' + condition.name();
  return text + quantities_.variables().definitions_behind(text) + system_.regions.definition_of(region_);
}

std::uint64_t DynamicGroup::readings() const {
  Readings readings(quantities_);
  for (const AtomValue& condition : conditions_) readings.add_references({&condition.name(), 1});
  readings.add_group(parent_);
  return readings.digest();
}

void DynamicGroup::note_circumstances() {
  last_rule_ = rule();
  last_readings_ = readings();
}

void DynamicGroup::keep(State& state) {
  if (!state.loads() && system_.clock.running) note_circumstances();
  state("chosen for", last_rule_);
  state("readings", last_readings_);
}

void DynamicGroup::begin_run() {
  static_cast<void>(candidates());
  if (system_.clock.is_resuming) return;
  const ScopedValue before_run(system_.clock.running, false);
  if (last_rule_ == rule() && (!last_readings_ || last_readings_ == readings())) return;
  // Filling a new group, say for output, must not make the run recompute its forces.
  const bool is_new = last_rule_.empty() && GroupBody(system_, comm_, group()).count() == 0;
  if (comm_.sum(choose_members()) > 0 && !is_new) system_.note_edit();
}

void DynamicGroup::select_atoms() {
  const Clock& clock = system_.clock;
  if (clock.step() == clock.run.first || clock.step() % every_ == 0) choose_members();
}

std::int64_t DynamicGroup::choose_members() {
  const AtomColumns values(conditions_, Groups::all);
  const int count = system_.particles.count();
  const Rows<char> is_member = is_member_.prepare(count);
  const Members is_candidate = candidates().members(system_);
  for_each("dynamic group", count, KOKKOS_LAMBDA(int i) { is_member[i] = is_candidate(i) ? 1 : 0; });
  for (std::size_t k = 0; k < conditions_.size(); ++k) {
    const Rows<const double> holds = values[k].view();
    for_each(
        "dynamic group", count, KOKKOS_LAMBDA(int i) { is_member[i] = holds[i] != 0 ? is_member[i] : '\0'; });
  }

  const Rows<GroupMask> groups = system_.particles.groups.view();
  const GroupMask bit = group();
  const auto update = KOKKOS_LAMBDA(int i, Count& changes) {
    const GroupMask now = is_member[i] != 0 ? groups[i] | bit : groups[i] & ~bit;
    changes.value += now != groups[i];
    groups[i] = now;
  };
  ++system_.revision;
  return reduce<Count>("dynamic group", count, update).value;
}

const bool dynamic_group_registered =
    fix_styles().add_hidden("dynamic group", Style<Fix>::of<DynamicGroup>());

}  // namespace
}  // namespace mote
