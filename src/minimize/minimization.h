#pragma once

#include "minimize/min_settings.h"
#include "minimize/minimizer.h"
#include "run/step_loop.h"

namespace mote {

/// When a minimization is to stop, apart from its number of iterations.
struct MinGoal {
  double energy_tolerance = 0;
  double force_tolerance = 0;
  std::int64_t most_evaluations = 0;

  void keep(State& state) {
    state("energy tolerance", energy_tolerance);
    state("force tolerance", force_tolerance);
    state("most evaluations", most_evaluations);
  }
};

/// The iterations of minimize. Each counts as a step.
class Minimization final : public StepLoop {
 public:
  /// At a pause it writes its state to `memory`, from which resume() takes it.
  Minimization(Simulation& simulation, std::vector<Output*> outputs, Supervisor* supervisor,
               const MinSettings& settings, const MinGoal& goal, Sections& memory);

  void begin(Step most_iterations);
  void resume() override;

  /// Whether it ended for another reason than its number of iterations.
  [[nodiscard]] bool has_ended_early() const { return !reason_.empty(); }

  /// Why it stopped and how far it came, in LAMMPS's layout.
  [[nodiscard]] std::string statistics() const;

 private:
  void begin_fixes() override;
  void step() override;
  void prepare_pause() override { keep(State::Direction::save); }
  void keep(State::Direction direction);
  void stop_for(std::string reason);
  [[nodiscard]] std::string reason_in_forces() const;
  [[nodiscard]] std::string reason_in_progress() const;

  MinGoal goal_;
  Sections& memory_;
  Arguments settings_;
  Landscape landscape_;
  std::unique_ptr<Minimizer> minimizer_;

  Step planned_end_ = 0;
  double first_energy_ = 0;
  double previous_energy_ = 0;
  ForceNorms first_forces_;
  std::string reason_;
};

}  // namespace mote
