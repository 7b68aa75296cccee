#pragma once

#include "run/step_loop.h"

namespace mote {

/// Those of the force field and of the fixes.
void compute_all_forces(Simulation& sim);

/// The steps of a run. It knows the hooks of fixes, and no style by name.
class Verlet final : public StepLoop {
 public:
  /// Whether a run starts from the forces that the last one left.
  enum class StoredForces { if_unchanged, reuse, recompute };

  using StepLoop::StepLoop;

  /// Checks the deck's set-up, builds the lists and provides the first forces.
  void begin(const Clock::Span& steps, StoredForces stored);

 private:
  void begin_fixes() override;
  void step() override;
};

}  // namespace mote
