#include "run/modify.h"

#include <algorithm>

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

}  // namespace

Registry<Style<Fix>>& fix_styles() {
  static Registry<Style<Fix>> styles("fix");
  return styles;
}

Registry<Style<Compute>>& compute_styles() {
  static Registry<Style<Compute>> styles("compute");
  return styles;
}

void Modify::add_fix(const Identity& identity, Words arguments, const Context& context) {
  const Style<Fix>& style = fix_styles().find(identity.style);
  const Arguments parsed = style.syntax.parse("fix " + identity.style, arguments);
  auto place = find_by_id(fixes_, identity.id);
  if (place != fixes_.end()) {
    const Identity& old = (*place)->identity();
    if (old.style != identity.style) {
      fail("fix {0} already exists as {1} ({2}); choose another ID, or put 'unfix {0}' first", old.id,
           old.style, old.where.name());
    }
    place = fixes_.erase(place);  // first, to free its files and fields
    remove_helpers(identity.id);
  }
  const Fix& added = **fixes_.insert(place, style.make(identity, parsed, context));
  definitions_[identity.id] =
      fmt::format("{} {} {} {}", identity.id, identity.group.name, identity.style, joined(arguments));
  if (!added.traits().is_memoryless) definitions_[identity.id] += fmt::format(" number {}", ++fixes_made_);
}

void Modify::add_compute(const Identity& identity, Words arguments, const Context& context) {
  const Style<Compute>& style = compute_styles().find(identity.style);
  if (find_by_id(computes_, identity.id) != computes_.end()) {
    fail("compute {0} already exists; choose another ID, or put 'uncompute {0}' first", identity.id);
  }
  computes_.push_back(
      style.make(identity, style.syntax.parse("compute " + identity.style, arguments), context));
}

void Modify::add_fix(std::unique_ptr<Fix> fix) { fixes_.push_back(std::move(fix)); }
bool Modify::has_fix(std::string_view id) const { return find_by_id(fixes_, id) != fixes_.end(); }

void Modify::add_helper_compute(const Identity& fix, const std::string& id, const std::string& style,
                                const Context& context) {
  add_compute({id, style, fix.group, fix.where}, {}, context);
  helpers_.emplace(fix.id, id);
}

void Modify::remove_helpers(std::string_view fix_id) {
  const auto [begin, end] = helpers_.equal_range(fix_id);
  for (auto helper = begin; helper != end; ++helper) {
    std::erase_if(computes_, [&](const auto& compute) { return compute->id() == helper->second; });
  }
  helpers_.erase(begin, end);
}

void Modify::modify_fix(std::string_view id, const Argument& keyword) {
  Fix& changed = fix(id);
  if (!changed.modify(keyword)) {
    fail("fix_modify {} does not apply to a fix of style {}; remove it", keyword.name,
         changed.identity().style);
  }
  // Only the energy is tallied whether it counts or not.
  if (keyword.name != "energy") {
    definitions_[changed.id()] += fmt::format(" {} {}", keyword.name, joined(keyword.words));
  }
  ++system_.revision;
}

void Modify::remove_fix(std::string_view id) {
  const auto place = require_id(fixes_, id, "fix");
  remove_helpers(id);
  fixes_.erase(place);
  ++system_.revision;
}

void Modify::remove_compute(std::string_view id) { computes_.erase(require_id(computes_, id, "compute")); }
Fix& Modify::fix(std::string_view id) const { return **require_id(fixes_, id, "fix"); }
Compute& Modify::compute(std::string_view id) const { return **require_id(computes_, id, "compute"); }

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

void Modify::begin_run() {
  hooked_ = {};
  for (const auto& compute : computes_) begin_run_of(*compute);
  for (const auto& fix : fixes_) {
    begin_run_of(*fix);
    for (const Hook hook : fix->traits().hooks) hooked_[static_cast<int>(hook)].push_back(fix.get());
  }
}

void Modify::first_step() {
  for (const auto& compute : computes_) compute->first_step();
  for (const auto& fix : fixes_) {
    fix->first_step();
    ++system_.revision;
  }
}

void Modify::end_run() {
  for (const auto& fix : fixes_) fix->end_run();
}

double Modify::coupled_energy() const {
  double total = 0;
  for (const auto& fix : fixes_) total += fix->coupled_energy();
  return total;
}

void Modify::call(Hook hook) {
  static constexpr std::array<void (Fix::*)(), hook_count> methods{
      &Fix::initial_integrate, &Fix::post_integrate,  &Fix::pre_force,
      &Fix::post_force,        &Fix::final_integrate, &Fix::end_of_step};
  ++system_.revision;
  for (Fix* fix : hooked_[static_cast<int>(hook)]) {
    if (hook == Hook::end_of_step && !fix->is_due(system_.clock.step())) continue;
    (fix->*methods[static_cast<int>(hook)])();
    // Most fixes at the end of a step only look, and share the computes' values. Those that act say so
    // themselves.
    if (hook != Hook::end_of_step) ++system_.revision;
  }
}

bool Modify::is_any_due(Step step) const {
  return std::ranges::any_of(hooked_[static_cast<int>(Hook::end_of_step)],
                             [&](const Fix* fix) { return fix->is_due(step); });
}

std::vector<std::string> Modify::force_definitions() const {
  std::vector<std::string> definitions;
  for (const auto& fix : fixes_) {
    const auto acts_on_forces = [](Hook hook) { return hook == Hook::pre_force || hook == Hook::post_force; };
    if (std::ranges::any_of(fix->traits().hooks, acts_on_forces)) {
      definitions.push_back(definitions_.at(fix->id()));
    }
  }
  return definitions;
}

}  // namespace mote
