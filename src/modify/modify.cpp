#include "modify/modify.h"

#include <algorithm>

#include "modify/sites.h"

namespace mote {
namespace {

template <class List>
auto find_by_id(List& list, std::string_view id) {
  return std::ranges::find_if(list, [&](const auto& item) { return item && item->id() == id; });
}

template <class List>
auto require_id(List& list, std::string_view id, std::string_view kind) {
  const auto found = find_by_id(list, id);
  if (found != list.end()) return found;
  std::vector<std::string> ids;
  for (const auto& item : list) ids.push_back(item->id());
  fail("there is no {} '{}'; {}", kind, id,
       suggestion(id, ids, fmt::format("define it with the {} command", kind)));
}

/// Blames a problem that only shows when a run begins on the line that defined the fix or compute.
void begin_run_of(Provider& provider) {
  try {
    provider.begin_run();
  } catch (Error& error) {
    if (provider.identity().where.line > 0) error.locate(provider.identity().where);
    throw;
  }
}

void amend(Provider& provider, const Argument& keyword) {
  const Identity& identity = provider.identity();
  if (!provider.modify(keyword)) {
    fail("{0}_modify {1} does not apply to a {0} of style {2}; remove it", identity.kind, keyword.name,
         identity.style);
  }
  std::vector<Argument>& amendments = provider.definition.amendments;
  std::erase_if(amendments, [&](const Argument& earlier) { return earlier.name == keyword.name; });
  amendments.push_back(keyword);
}

/// Fixes with the same turn act in the order of the deck.
int turn_at(Hook hook, const Fix& fix) {
  // Bodies move before other fixes can touch or measure their atoms, and see the last of the forces and the
  // box.
  if (fix.traits().moves_bodies) {
    if (hook == Hook::initial_integrate || hook == Hook::place_sites || hook == Hook::final_integrate)
      return -2;
    if (hook == Hook::hand_on_force || hook == Hook::end_of_step) return 2;
  }
  // Sites follow their parents, whatever else has moved those.
  if (has_sites(fix.traits()) && (hook == Hook::place_sites || hook == Hook::finish_motion)) return 2;
  if (!fix.encloses_others()) return 0;
  if (hook == Hook::begin_motion || hook == Hook::initial_integrate) return -1;
  return hook == Hook::finish_motion ? 1 : 0;
}

bool reads_in_motion(const Fix& fix) {
  return std::ranges::any_of(fix.traits().hooks, [](Hook hook) { return hook < Hook::pre_force; }) &&
         std::ranges::any_of(fix.definition.arguments, [](const std::string& word) {
           return word.starts_with("v_") || word.starts_with("c_") || word.starts_with("f_");
         });
}

}  // namespace

Registry<Style<Fix>>& fix_styles() {
  static Registry<Style<Fix>> styles("fix");
  return styles;
}

Registry<Style<Compute>>& compute_styles() {
  static Registry<Style<Compute>> styles("compute");
  return styles;
}

template <class Interface>
std::unique_ptr<Interface> Modify::make(const Style<Interface>& style, const Identity& identity,
                                        Words arguments, const Context& context) {
  const std::size_t waiting_fields = system_.particles.waiting_fields().size();
  auto made =
      style.make(identity, style.syntax.parse(identity.kind + ' ' + identity.style, arguments), context);
  made->definition = {{arguments.begin(), arguments.end()}, system_.lattice.spacing(), ++definitions_made_};
  pick_up_state(*made, system_.particles.waiting_fields().size() < waiting_fields);
  return made;
}

void Modify::add_fix(const Identity& identity, Words arguments, const Context& context) {
  const Style<Fix>& style = fix_styles().find_even_hidden(identity.style);
  auto place = find_by_id(fixes_, identity.id);
  std::any legacy;
  if (place != fixes_.end()) {
    const Identity& old = (*place)->identity();
    if (old.style != identity.style) {
      fail("fix {0} already exists as {1} ({2}); choose another ID, or put 'unfix {0}' first", old.id,
           old.style, old.where.name());
    }
    legacy = (*place)->bequeath();
    place = fixes_.erase(place);  // first, to free its files and fields
    remove_helpers(identity.id);
  }
  place = fixes_.insert(place, make(style, identity, arguments, context));
  if (legacy.has_value()) (*place)->inherit(legacy);
  note_frozen_axes();
}

void Modify::note_frozen_axes() {
  FrozenGroups frozen{};
  GroupMask sites = 0;
  for (const auto& fix : fixes_) {
    if (has_sites(fix->traits())) sites |= fix->group();
    for (std::size_t k = 0; k < frozen.size(); ++k) frozen[k] |= fix->traits().freezes[k] ? fix->group() : 0;
  }
  system_.frozen = frozen;
  system_.set_sites(sites);
}

void Modify::add_compute(const Identity& identity, Words arguments, const Context& context) {
  const Style<Compute>& style = compute_styles().find(identity.style);
  if (find_by_id(computes_, identity.id) != computes_.end()) {
    fail("compute {0} already exists; choose another ID, or put 'uncompute {0}' first", identity.id);
  }
  computes_.push_back(make(style, identity, arguments, context));
}

bool Modify::has_fix(std::string_view id) const { return find_by_id(fixes_, id) != fixes_.end(); }

const Fix* Modify::chooser_of(std::string_view group) const {
  const auto found = std::ranges::find_if(fixes_, [&](const auto& fix) {
    return fix && fix->traits().chooses_members && fix->identity().group.name == group;
  });
  return found != fixes_.end() ? found->get() : nullptr;
}

void Modify::add_helper_compute(const Identity& fix, const std::string& id,
                                const std::vector<std::string>& words, const Group& group,
                                const Context& context) {
  if (is_rebuilding_) return;  // it is in the checkpoint like any other
  add_compute({"compute", id, words[0], group, fix.where}, Words(words).subspan(1), context);
  helpers_[fix.id].push_back(id);
}

void Modify::remove_helpers(const std::string& fix_id) {
  for (const std::string& helper : helpers_[fix_id]) {
    std::erase_if(computes_, [&](const auto& compute) { return compute->id() == helper; });
  }
  helpers_.erase(fix_id);
}

void Modify::modify_fix(std::string_view id, const Argument& keyword) const { amend(fix(id), keyword); }

void Modify::modify_compute(std::string_view id, const Argument& keyword) const {
  amend(compute(id), keyword);
}

void Modify::remove_fix(std::string_view id) {
  const auto place = require_id(fixes_, id, "fix");
  remove_helpers((*place)->id());
  fixes_.erase(place);
  note_frozen_axes();
}

void Modify::remove_compute(std::string_view id) { computes_.erase(require_id(computes_, id, "compute")); }
Fix& Modify::fix(std::string_view id) const { return **require_id(fixes_, id, "fix"); }

Compute& Modify::compute(std::string_view id) const {
  compute_lookups_.note(id);
  return **require_id(computes_, id, "compute");
}

Temperature& Modify::temperature(std::string_view id) const {
  auto* const found = dynamic_cast<Temperature*>(&compute(id));
  if (!found) fail("compute {} is no temperature; name one of style temp, temp/com or their like", id);
  return *found;
}

Pressure& Modify::pressure(std::string_view id) const {
  auto* const found = dynamic_cast<Pressure*>(&compute(id));
  if (!found) fail("compute {} is no pressure; name one of style pressure", id);
  return *found;
}

void Modify::begin_run(Loop loop) {
  loop_ = loop;
  hooked_ = {};
  active_.clear();
  for (const auto& compute : computes_) begin_run_of(*compute);
  for (const auto& fix : fixes_) {
    if (loop == Loop::minimization && !fix->traits().acts_in_minimization) continue;
    active_.push_back(fix.get());
    ++system_.revision;  // a cached value would hide what lies behind it
    take_lookups();
    begin_run_of(*fix);
    fix->lookups = take_lookups();
    for (const Hook hook : fix->traits().hooks) hooked_[static_cast<int>(hook)].push_back(fix.get());
  }
  for (int hook = 0; hook < hook_count; ++hook) {
    std::ranges::stable_sort(hooked_[hook], {},
                             [&](const Fix* fix) { return turn_at(static_cast<Hook>(hook), *fix); });
  }
  reads_values_in_motion_ =
      std::ranges::any_of(active_, [](const Fix* fix) { return reads_in_motion(*fix); });
}

Fix::Lookups Modify::take_lookups() {
  return {system_.groups.lookups.take(), system_.regions.lookups.take(), compute_lookups_.take()};
}

GroupMask Modify::moved_groups() const {
  if (loop_ == Loop::minimization) return Groups::all;
  GroupMask groups = 0;
  for (const auto& fix : fixes_) {
    const Traits& traits = fix->traits();
    if (traits.moves_atoms() && !(traits.prescribes_motion && traits.ignores_forces)) groups |= fix->group();
  }
  return (groups & Groups::all) != 0 ? Groups::all : groups;
}

GroupMask Modify::groups_of(bool (Traits::*has_trait)() const) const {
  GroupMask groups = 0;
  for (const auto& fix : fixes_) groups |= (fix->traits().*has_trait)() ? fix->group() : 0;
  return (groups & Groups::all) != 0 ? Groups::all : groups;
}

void Modify::first_step() {
  for (const auto& compute : computes_) compute->first_step();
  for (Fix* fix : active_) {
    fix->first_step();
    ++system_.revision;
  }
}

void Modify::end_run() {
  for (Fix* fix : active_) fix->end_run();
}

bool Modify::changes_box() const {
  return std::ranges::any_of(active_, [](const Fix* fix) { return fix->traits().changes_box(); });
}

double Modify::coupled_energy() const {
  double total = 0;
  for (const auto& fix : fixes_) total += fix->coupled_energy();
  return total;
}

void Fix::call(Hook hook) {
  static constexpr std::array<void (Fix::*)(), hook_count> methods{
      &Fix::begin_motion, &Fix::initial_integrate, &Fix::post_integrate,  &Fix::place_sites,
      &Fix::pre_force,    &Fix::select_atoms,      &Fix::post_force,      &Fix::hand_on_force,
      &Fix::last_force,   &Fix::constrain,         &Fix::final_integrate, &Fix::finish_motion,
      &Fix::end_of_step};
  (this->*methods[static_cast<int>(hook)])();
}

void Modify::call(Hook hook) {
  ++system_.revision;
  for (Fix* fix : hooked_[static_cast<int>(hook)]) {
    if (hook == Hook::end_of_step && !fix->is_due(system_.clock.step())) continue;
    fix->call(hook);
    // Most fixes at the end of a step only look, and share the computes' values. Those that act say so
    // themselves.
    if (hook != Hook::end_of_step) ++system_.revision;
  }
}

bool Modify::is_any_due(Step step) const {
  return std::ranges::any_of(hooked_[static_cast<int>(Hook::end_of_step)],
                             [&](const Fix* fix) { return fix->is_due(step); });
}

}  // namespace mote
