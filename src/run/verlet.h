#pragma once

#include <span>

#include "run/output.h"
#include "run/simulation.h"

namespace mote {

/// Watches a run from outside, and can have it wait between two steps.
class Supervisor {
 public:
  virtual ~Supervisor() = default;

  /// Each rank is asked once a step, by itself.
  virtual bool wants_pause() = 0;

  /// Called on all ranks if one wanted it, when the step's output has been written.
  virtual void pause() = 0;
};

/// The step loop. It knows the hooks of fixes, and no style by name.
class Verlet {
 public:
  /// Whether a run starts from the forces that the last one left.
  enum class StoredForces { if_unchanged, reuse, recompute };

  /// There need be no supervisor.
  Verlet(Simulation& simulation, std::vector<Output*> outputs, Supervisor* supervisor)
      : sim_(simulation), outputs_(std::move(outputs)), supervisor_(supervisor) {}
  ~Verlet() { sim_.system.clock.running = false; }
  Verlet(const Verlet&) = delete;
  Verlet& operator=(const Verlet&) = delete;

  /// Checks the deck's set-up, builds the lists and provides the first forces.
  void set_up(const Clock::Span& steps, StoredForces stored);

  /// In its place, for the run that a checkpoint was written in.
  void resume();

  void run(const std::function<void()>& after_each_step);

 private:
  void check_set_up();
  void first_step();
  void pause_if_wanted();
  void step();
  void follow_atoms();
  void compute_forces();
  void finish_step();
  void write_outputs();
  void stop_if_faulty();

  Simulation& sim_;
  std::vector<Output*> outputs_;
  Supervisor* supervisor_;
  std::optional<Watchdog> watchdog_;
  bool is_resumed_ = false;
  bool pauses_ = false;
};

}  // namespace mote
