#pragma once

#include "run/force_field.h"
#include "run/modify.h"
#include "run/quantities.h"
#include "run/watchdog.h"

namespace mote {

/// Owns the parts of one simulation and wires them together; `clear` replaces it. The parts never see it.
struct Simulation {
  Simulation(const Communicator& ranks, Log& output, Variables& variables);

  const Communicator& comm;
  Log& log;
  System system;
  Timers timers;
  Faults faults;
  Neighborhood neighborhood{system, comm, timers};
  ForceField forces{system, comm, log, neighborhood, faults, timers};
  Modify modify{system};
  Quantities quantities;
  LostAtoms lost_atoms = LostAtoms::error;

  /// All that the stored forces were computed from, apart from the state that a run itself changes.
  struct ForceInputs {
    std::uint64_t edits = 0;
    double timestep = 0;
    std::vector<std::string> fixes;
    bool operator==(const ForceInputs&) const = default;
  };
  std::optional<ForceInputs> stored_force_inputs;

  [[nodiscard]] ForceInputs force_inputs() const;
  [[nodiscard]] Context context() { return {system, comm, log, forces, modify, quantities, faults}; }
};

}  // namespace mote
