#include "run/simulation.h"

#include "force/formula_variables.h"
#include "force/pair_forces.h"
#include "quantity/deck_number.h"

namespace mote {

Simulation::Simulation(const Communicator& ranks, Log& output, Disk& files, Variables& variables)
    : comm(ranks),
      log(output),
      disk(files),
      quantities({system, comm, forces, neighborhood, modify, timers, preview}, variables) {
  FormulaVariables::of(forces).read_from(variables);
  PairForces::of(forces).variable_reader = [this](const std::string& name) {
    const Quantities::Peek peek(quantities);
    const DeckNumber number(name, quantities);
    number.check(Quantities::Shape::scalar);
    return number.value();
  };
  system.regions.variable_reader = PairForces::of(forces).variable_reader;
  const Group all = system.groups.find("all");
  const Location built_in{"built in", 0, "thermo output"};
  modify.add_compute({"compute", "thermo_temp", "temp", all, built_in}, {}, context());
  modify.add_compute({"compute", "thermo_press", "pressure", all, built_in},
                     std::vector<std::string>{"thermo_temp"}, context());
  modify.add_compute({"compute", "thermo_pe", "pe", all, built_in}, {}, context());
}

void Simulation::keep(State& state) {
  std::size_t exclusions =
      std::max(neighborhood.settings.exclusions.size(), exclusions_in_restart_.value_or(0));
  if (!state.loads() && system.clock.running) kept_forces.note(modify.loop());
  state("system", system);
  state("forces", forces);
  state("forces", kept_forces);
  state("forces/exclusions", exclusions);
  state("modify", modify);
  state("modify", step_velocities);
  if (state.is_checkpoint()) {
    state("lists", neighborhood);
    state("timeout", timers);
    state("lost atoms", lost_atoms);
  } else if (state.loads()) {
    exclusions_in_restart_ = exclusions;
  }
}

bool Simulation::conclude_restart() {
  if (!exclusions_in_restart_) return false;
  modify.drop_unclaimed_state();
  if (std::exchange(exclusions_in_restart_, {}) > 0U && neighborhood.settings.exclusions.empty()) {
    log.warn(
        "the restart file was written with 'neigh_modify exclude', which it does not hold; give those lines "
        "again if you want them");
  }
  return true;
}

}  // namespace mote
