#include "run/kept_forces.h"

#include "force/pair_forces.h"
#include "quantity/readings.h"

namespace mote {
namespace {

std::string definition_of(const Fix& fix) {
  const Identity& identity = fix.identity();
  std::string text =
      fmt::format("{} {} {} {}", identity.id, identity.group.name, identity.style, fix.force_arguments());
  if (!fix.traits().is_memoryless) text += fmt::format(" number {}", fix.definition.number);
  for (const Argument& keyword : fix.definition.amendments) {
    // Only the energy is tallied whether it counts or not.
    if (keyword.name != "energy") text += fmt::format(" {} {}", keyword.name, joined(keyword.words));
  }
  return text;
}

}  // namespace

std::vector<std::string> KeptForces::definitions() const {
  std::vector<std::string> all;
  for (const auto& fix : quantities_.thermo.modify.fixes()) {
    if (!fix->traits().acts_on_forces()) continue;
    std::string text = definition_of(*fix);
    text += quantities_.variables().definitions_behind(text);
    for (const std::string& region : fix->lookups.regions)
      text += quantities_.system().regions.definition_of(region);
    all.push_back(std::move(text));
  }
  return all;
}

std::uint64_t KeptForces::readings() const {
  const Modify& modify = quantities_.thermo.modify;
  Readings readings(quantities_);
  readings.add_references(PairForces::of(quantities_.thermo.forces).variables());
  for (const auto& fix : modify.fixes()) {
    if (!fix->traits().acts_on_forces()) continue;
    readings.add_references(split(fix->force_arguments()));
    for (const std::string& compute : fix->lookups.computes) readings.add_compute(compute);
    for (const std::string& group : fix->lookups.groups) readings.add_group(group);
  }
  return readings.digest();
}

void KeptForces::note(Modify::Loop origin) {
  origin_ = origin;
  are_from_file_ = false;
  inputs_ = {quantities_.system().clock.timestep(), definitions(), readings()};
}

bool KeptForces::are_current() const {
  if (!inputs_ || inputs_->timestep != quantities_.system().clock.timestep()) return false;
  if (inputs_->readings) return inputs_->fixes == definitions() && inputs_->readings == readings();
  return std::ranges::equal(inputs_->fixes, definitions(), {},
                            [&](const std::string& saved) { return without_clock_notes(saved); });
}

// In place of readings, those files end a definition with what its formulas took from the clock.
std::string KeptForces::without_clock_notes(std::string definition) const {
  const Clock& clock = quantities_.system().clock;
  for (const std::string& note :
       {fmt::format(" after {} resets", clock.resets()), fmt::format(" since {}", clock.run.first),
        fmt::format(" to {}", clock.run.ramp_stop), fmt::format(" from {}", clock.run.ramp_start)}) {
    if (definition.ends_with(note)) definition.resize(definition.size() - note.size());
  }
  return definition;
}

void KeptForces::Inputs::keep(State& state) {
  state("timestep", timestep);
  state("fixes", fixes);
  state("readings", readings);
}

void KeptForces::keep(State& state) {
  if (state.loads()) {
    origin_ = state.has("minimized") ? Modify::Loop::minimization : Modify::Loop::dynamics;
    are_from_file_ = !state.is_checkpoint();
  }
  state(origin_ == Modify::Loop::dynamics ? "inputs" : "minimized", inputs_);
}

}  // namespace mote
