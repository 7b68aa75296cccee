#pragma once

#include "KOKKOS/totals.h"
#include "comm/fault.h"
#include "core/log.h"
#include "system/system.h"

namespace mote {

/// What to do about an atom beyond a fixed face: `thermo_modify lost`.
enum class LostAtoms { error, warn, ignore };

/// Stops a run that has blown up, at the step where it did.
class Watchdog {
 public:
  /// `range` is the pair cutoff, or 0 if there is none.
  Watchdog(System& system, const Communicator& comm, Log& log, Faults& faults, LostAtoms policy, double range,
           GroupMask moved);

  /// Call it when the atoms have moved, while their forces are still those that moved them. It notes faults,
  /// and returns whether this rank has lost atoms that are to be dropped.
  bool inspect_motion();

  /// Notes forces and velocities that are not finite. inspect_motion() would find them a step later, so this
  /// is only needed before output.
  void inspect_forces();

  void drop_lost_atoms();

 private:
  void diagnose_motion();
  void warn_of_forces(const FirstAtom& atom);
  void note_if_not_finite(Step step, AtomId id, const Vec3& force, const Vec3& velocity);

  System& system_;
  const Communicator& comm_;
  Log& log_;
  Faults& faults_;
  LostAtoms policy_;
  GroupMask moved_;
  double longest_kick_;
  double longest_jump_;
  bool has_warned_ = false;
  bool has_warned_of_forces_ = false;
};

}  // namespace mote
