// How fixes and computes get into a restart file, and how they find their state again.
#include <set>

#include "core/scoped_value.h"
#include "modify/modify.h"

namespace mote {

void Modify::keep(State& state) {
  std::vector<Saved> saved;
  if (!state.loads()) {
    for (const auto& compute : computes_) saved.push_back(Saved::from(*compute, state.purpose()));
    for (const auto& fix : fixes_) saved.push_back(Saved::from(*fix, state.purpose()));
    // What the last file held is passed on until a run shows that it is not wanted.
    for (const Saved& waiting : unclaimed_) {
      const auto is_same = [&](const Saved& other) {
        return other.identity.label() == waiting.identity.label();
      };
      if (std::ranges::none_of(saved, is_same)) saved.push_back(waiting);
    }
  }
  state("list", saved);
  state("definitions made", definitions_made_);
  if (state.is_checkpoint()) state("helpers", helpers_);
  if (state.loads()) unclaimed_ = std::move(saved);
}

void Modify::pick_up_state(Provider& provider, bool found_fields) {
  const std::string label = provider.identity().label();
  const auto found =
      std::ranges::find(unclaimed_, label, [](const Saved& saved) { return saved.identity.label(); });
  bool has_state = found_fields;
  if (found != unclaimed_.end()) {
    Saved saved = std::move(*found);
    unclaimed_.erase(found);
    try {
      saved.load_into(provider, is_rebuilding_ ? State::Purpose::checkpoint : State::Purpose::restart);
    } catch (const StateMismatch& mismatch) {
      if (is_rebuilding_) throw;
      return log_.warn("restart state left unused: {} starts afresh, since {}", label, mismatch.what());
    } catch (const Error& error) {
      fail("cannot use the saved state of {}: {}", label, error.what());
    }
    provider.definition.number = saved.definition.number;
    has_state = has_state || !saved.sections.empty();
  }
  if (has_state && !is_rebuilding_) log_.line("Restart state picked up: {}", label);
}

void Modify::drop_unclaimed_state() {
  std::set<std::string> labels;
  for (const Saved& saved : std::exchange(unclaimed_, {})) {
    if (!saved.sections.empty()) labels.insert(saved.identity.label());
  }
  for (const std::string& field : system_.particles.waiting_fields()) {
    const std::size_t colon = field.find(": ");
    labels.insert(colon == std::string::npos ? "atom property " + field : field.substr(0, colon));
    system_.particles.drop_waiting_field(field);
  }
  system_.tables.waiting.clear();
  for (const std::string& label : labels) log_.line("Restart state left unused: {}", label);
}

void Modify::make_again(const Saved& saved, const Context& context) {
  const ScopedValue lattice(system_.lattice, Lattice({}, {.spacing = saved.definition.lattice_spacing}));
  (this->*(saved.identity.kind == "fix" ? &Modify::add_fix : &Modify::add_compute))(
      saved.identity, saved.definition.arguments, context);
}

void Modify::rebuild(const Context& context) {
  const ScopedValue rebuilding(is_rebuilding_, true);
  const std::vector<Saved> all = unclaimed_;
  computes_.clear();

  std::vector<const Saved*> waiting;
  for (const Saved& saved : all) waiting.push_back(&saved);
  std::ranges::stable_sort(waiting, {}, [](const Saved* saved) { return saved->definition.number; });
  // One that was defined anew may be needed by an older one, which then has to wait for the next round.
  while (!waiting.empty()) {
    std::string problem;
    const auto is_made = [&](const Saved* saved) {
      try {
        make_again(*saved, context);
        return true;
      } catch (const Error& error) {
        problem = fmt::format("{}: {}", saved->identity.label(), error.what());
        return false;
      }
    };
    if (std::erase_if(waiting, is_made) == 0) throw Error(problem);
  }

  const auto place_of = [&](const auto& provider) {
    return std::ranges::find(all, provider->identity().label(),
                             [](const Saved& saved) { return saved.identity.label(); }) -
           all.begin();
  };
  std::ranges::sort(fixes_, {}, place_of);
  std::ranges::sort(computes_, {}, place_of);
  for (const auto& [identity, definition, sections] : all) {
    for (const Argument& keyword : definition.amendments) {
      (this->*(identity.kind == "fix" ? &Modify::modify_fix : &Modify::modify_compute))(identity.id, keyword);
    }
  }
}

}  // namespace mote
