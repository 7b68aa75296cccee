#include "run/simulation.h"

namespace mote {

Simulation::Simulation(const Communicator& ranks, Log& output, Variables& variables)
    : comm(ranks), log(output), quantities({system, comm, forces, neighborhood, modify, timers}, variables) {
  const Group all = system.groups.find("all");
  const Location built_in{"built in", 0, "thermo output"};
  modify.add_compute({"thermo_temp", "temp", all, built_in}, {}, context());
  modify.add_compute({"thermo_press", "pressure", all, built_in}, std::vector<std::string>{"thermo_temp"},
                     context());
  modify.add_compute({"thermo_pe", "pe", all, built_in}, {}, context());
}

}  // namespace mote
