#include "quantity/schedule.h"

#include "core/scoped_value.h"

namespace mote {

void Schedule::first_step(Quantities& quantities) {
  if (!variable_) return;
  const Clock& clock = quantities.system().clock;
  const std::string definitions = present_definitions(quantities);
  const bool is_same_rule =
      std::exchange(definitions_, definitions) == definitions && lists_.is_current(quantities.variables());
  const bool was_reset = std::exchange(resets_, clock.resets()) != clock.resets();

  if (is_same_rule && !was_reset) {
    // A minimization passes the steps of those outputs that it does not write.
    if (next_ < clock.step()) plan(quantities, last_due_ != clock.step());
    return;
  }
  if (was_reset) {
    const bool continues = is_same_rule && takes_next_series(quantities);
    last_due_ = none;
    if (continues) return;
  }
  lists_ = {};
  plan(quantities, true);
}

void Schedule::advance(Quantities& quantities) {
  const Clock& clock = quantities.system().clock;
  if (!variable_ || clock.step() != next_) return;
  last_due_ = std::exchange(next_, none);
  // After a run's last step, the deck may yet change the variable, or have no more use for it.
  if (clock.step() < clock.run.last) plan(quantities, false);
}

Schedule::Answer Schedule::ask(Quantities& quantities) {
  const ScopedValue reader(quantities.list_reader, &lists_);
  const std::int64_t read_before = lists_.numbers_read();
  const double step = quantities.scalar(*variable_);
  return {lists_.has_run_out() ? 9e18 : std::min(std::floor(step), 9e18),
          lists_.numbers_read() > read_before};
}

// A list may name the step that a run begins with, and may name a step twice.
void Schedule::plan(Quantities& quantities, bool skips_past_steps) {
  const Step step = quantities.system().clock.step();
  const auto now = static_cast<double>(step);
  while (true) {
    const Answer answer = ask(quantities);
    if (answer.step > now || (answer.is_listed && answer.step == now && last_due_ != step)) {
      next_ = static_cast<Step>(answer.step);
      return;
    }
    if (!answer.is_listed || (answer.step < now && !skips_past_steps)) {
      fail("{} gives step {:.15g} for the next output; it must give one after step {}{}", variable_->source(),
           answer.step, step, answer.is_listed ? ", so sort its list" : "");
    }
  }
}

// A list that falls back just where reset_timestep does holds one series of steps after another.
bool Schedule::takes_next_series(Quantities& quantities) {
  const Answer answer = ask(quantities);
  if (!answer.is_listed || answer.step < static_cast<double>(quantities.system().clock.step()) ||
      answer.step >= static_cast<double>(std::max(next_, last_due_))) {
    return false;
  }
  next_ = static_cast<Step>(answer.step);
  return true;
}

std::string Schedule::present_definitions(const Quantities& quantities) const {
  const std::string definitions = quantities.variables().definitions_behind(variable_->text());
  const Clock& clock = quantities.system().clock;
  const auto if_it_uses = [&](std::string_view keyword, auto setting) {
    return definitions.find(keyword) == std::string::npos ? "" : fmt::format(" {}", setting);
  };
  return variable_->text() + definitions + if_it_uses("elapsed", clock.run.first) +
         if_it_uses("elaplong", clock.run.ramp_start) + if_it_uses("dt", clock.timestep()) +
         if_it_uses("time", clock.timestep());
}

void Schedule::keep(State& state) {
  std::string variable = variable_ ? variable_->text() : "";
  state("variable", variable);
  state("interval", interval_);
  state("next", next_);
  variable_ = Reference::parse(variable);
  if (!variable_ || (state.loads() && !state.has("lists"))) return;
  state("lists", lists_);
  state("last due", last_due_);
  state("definitions", definitions_);
  state("resets", resets_);
}

}  // namespace mote
