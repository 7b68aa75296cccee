#include "minimize/minimization.h"

namespace mote {

Registry<MinStyle>& min_styles() {
  static Registry<MinStyle> styles("minimizer");
  return styles;
}

Minimization::Minimization(Simulation& simulation, std::vector<Output*> outputs, Supervisor* supervisor,
                           const MinSettings& settings, const MinGoal& goal, Sections& memory)
    : StepLoop(simulation, std::move(outputs), supervisor),
      goal_(goal),
      memory_(memory),
      settings_(settings.values()),
      landscape_(simulation),
      minimizer_(min_styles().find(settings.style)(landscape_, settings_)) {}

void Minimization::begin_fixes() {
  sim().modify.begin_run(Modify::Loop::minimization);
  std::vector<std::string> inactive;
  for (const auto& fix : sim().modify.fixes()) {
    const Traits& traits = fix->traits();
    if (!traits.acts_in_minimization && !traits.hooks.empty()) inactive.push_back(fix->identity().label());
    if (traits.acts_in_minimization && fix->hides_energy() && minimizer_->compares_energies()) {
      sim().log.warn(
          "the forces of {} act, but their energy is not minimized; add 'fix_modify {} energy yes'",
          fix->identity().label(), fix->id());
    }
  }
  if (const PairBath bath = sim().forces.bath(); !bath.frictions.empty()) {
    inactive.push_back("the thermostat of pair style " + bath.style);
  }
  if (!inactive.empty()) sim().log.line("Inactive during minimization: {}", joined(inactive, ", "));
}

void Minimization::begin(Step most_iterations) {
  const Step now = sim().system.clock.step();
  planned_end_ = now + most_iterations;
  sim().conclude_restart();
  sim().kept_forces.forget();
  set_up({now, planned_end_, now, planned_end_});
  sim().forces.passes().start_afresh();
  minimizer_->begin();
  landscape_.evaluate();
  first_energy_ = previous_energy_ = landscape_.energy();
  first_forces_ = landscape_.forces();
  stop_for(reason_in_forces());
}

void Minimization::resume() {
  StepLoop::resume();
  keep(State::Direction::load);
}

void Minimization::keep(State::Direction direction) {
  State state(memory_, direction, State::Purpose::checkpoint);
  state("planned end", planned_end_);
  state("first energy", first_energy_);
  state("previous energy", previous_energy_);
  state("first forces", first_forces_);
  state("reason", reason_);
  state("landscape", landscape_);
  state("minimizer", *minimizer_);
}

void Minimization::step() {
  sim().system.clock.advance();
  previous_energy_ = landscape_.energy();
  std::string reason = minimizer_->iterate();
  if (confer().lost_atoms) landscape_.evaluate();
  if (reason.empty()) reason = reason_in_forces();
  stop_for(reason.empty() ? reason_in_progress() : reason);
  ++sim().system.revision;
}

void Minimization::stop_for(std::string reason) {
  reason_ = std::move(reason);
  Clock& clock = sim().system.clock;
  if (!reason_.empty()) clock.halt(clock.skips_runs);
}

std::string Minimization::reason_in_forces() const {
  const ForceNorms& forces = landscape_.forces();
  const Argument& norm = settings_["norm"];
  const double size = norm.is("two") ? forces.two : (norm.is("max") ? forces.max : forces.inf);
  if (size < goal_.force_tolerance) return "force tolerance";
  return forces.inf == 0 ? "forces are zero" : "";
}

std::string Minimization::reason_in_progress() const {
  const double mean = (std::abs(landscape_.energy()) + std::abs(previous_energy_)) / 2;
  if (std::abs(landscape_.energy() - previous_energy_) < goal_.energy_tolerance * mean &&
      minimizer_->is_energy_telling()) {
    return "energy tolerance";
  }
  return landscape_.evaluations() >= goal_.most_evaluations ? "max force evaluations" : "";
}

std::string Minimization::statistics() const {
  const Clock& clock = sim().system.clock;
  const std::string otherwise = clock.step() == planned_end_ ? "max iterations" : "fix halt or timer timeout";
  const double per = sim().quantities.thermo.normaliser();
  const ForceNorms& forces = landscape_.forces();
  return fmt::format(
      "Minimization stats:\n"
      "  Stopping criterion = {}\n"
      "  Energy initial, next-to-last, final = \n"
      "    {:18.15g} {:18.15g} {:18.15g}\n"
      "  Force two-norm initial, final = {:.8g} {:.8g}\n"
      "  Force max component initial, final = {:.8g} {:.8g}\n"
      "  Final line search alpha, max atom move = {:.8g} {:.8g}\n"
      "  Iterations, force evaluations = {} {}\n\n",
      reason_.empty() ? otherwise : reason_, first_energy_ / per, previous_energy_ / per,
      landscape_.energy() / per, first_forces_.two, forces.two, first_forces_.inf, forces.inf,
      minimizer_->last_alpha(), minimizer_->last_alpha() * forces.inf, clock.step() - clock.run.first,
      landscape_.evaluations());
}

}  // namespace mote
