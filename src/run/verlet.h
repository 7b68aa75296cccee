#pragma once

#include <span>

#include "run/output.h"
#include "run/simulation.h"

namespace mote {

/// The step loop. It knows the hooks of fixes, and no style by name.
class Verlet {
 public:
  /// Whether a run starts from the forces that the last one left.
  enum class StoredForces { if_unchanged, reuse, recompute };

  /// Checks the deck's set-up, builds the lists and provides the first forces.
  Verlet(Simulation& simulation, std::vector<Output*> outputs, const Clock::Span& steps, StoredForces stored);
  ~Verlet() { sim_.system.clock.running = false; }
  Verlet(const Verlet&) = delete;
  Verlet& operator=(const Verlet&) = delete;

  void run(const std::function<void()>& after_each_step);

 private:
  void step();
  void follow_atoms();
  void compute_forces();
  void finish_step();
  void write_outputs();
  void stop_if_faulty();

  Simulation& sim_;
  std::vector<Output*> outputs_;
  std::optional<Watchdog> watchdog_;
};

}  // namespace mote
