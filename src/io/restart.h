// A simulation into a restart file, and out of it.
#pragma once

#include "io/restart_file.h"
#include "quantity/schedule.h"
#include "run/output.h"
#include "run/simulation.h"

namespace mote {

/// LAMMPS puts a % in the name of a restart that is split among files, and calls the first of them this.
std::string as_single_file(std::string path);

void write_restart(const std::string& path, Simulation& simulation);

/// Into a simulation without a box. Errors name the file.
void load_simulation(RestartFile& file, State::Purpose purpose, Simulation& simulation);

/// The restart files of the restart command: one name with the step in it, or two in turns.
class PeriodicRestart final : public Output {
 public:
  explicit PeriodicRestart(Simulation& simulation) : sim_(simulation) {}

  /// No names turn it off.
  void set(const Schedule& schedule, std::vector<std::string> names);
  void keep(State& state);

  void begin_run() override;
  void first_step() override { schedule_.first_step(sim_.quantities); }
  [[nodiscard]] bool is_due(Step step) const override;
  void write() override;

 private:
  [[nodiscard]] std::string path_of(const std::string& name) const;

  Simulation& sim_;
  Schedule schedule_;
  std::vector<std::string> names_;  // the next one first
};

}  // namespace mote
