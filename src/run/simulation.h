#pragma once

#include "force/force_field.h"
#include "modify/modify.h"
#include "modify/step_velocities.h"
#include "quantity/quantities.h"
#include "run/force_preview.h"
#include "run/kept_forces.h"
#include "run/watchdog.h"

namespace mote {

/// Owns the parts of one simulation and wires them together; `clear` replaces it. The parts never see it.
struct Simulation {
  Simulation(const Communicator& ranks, Log& output, Disk& files, Variables& variables);

  const Communicator& comm;
  Log& log;
  Disk& disk;
  System system;
  Timers timers;
  Faults faults;
  Neighborhood neighborhood{system, comm, timers};
  ForceField forces{system, comm, log, neighborhood, faults, timers};
  Modify modify{system, log};
  Quantities quantities;
  KeptForces kept_forces{quantities};
  ForcePreview preview{quantities, kept_forces, faults, log};
  StepVelocities step_velocities{system, comm, modify};
  LostAtoms lost_atoms = LostAtoms::error;

  [[nodiscard]] Context context() { return {system, comm, log, disk, forces, modify, quantities, faults}; }

  /// All but the atoms.
  void keep(State& state);

  /// Before a run: if it is the first after read_restart, logs what the deck has not taken up. Returns
  /// whether it is.
  bool conclude_restart();

 private:
  std::optional<std::size_t> exclusions_in_restart_;
};

}  // namespace mote
