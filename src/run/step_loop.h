#pragma once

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

/// What a run and a minimization share: the checks, the outputs and the pauses around their steps.
class StepLoop {
 public:
  /// There need be no supervisor.
  StepLoop(Simulation& simulation, std::vector<Output*> outputs, Supervisor* supervisor)
      : sim_(simulation), outputs_(std::move(outputs)), supervisor_(supervisor) {}
  virtual ~StepLoop() { sim_.system.clock.running = false; }
  StepLoop(const StepLoop&) = delete;
  StepLoop& operator=(const StepLoop&) = delete;

  /// In place of setting it up, for the loop that a checkpoint was written in.
  virtual void resume();

  void run(const std::function<void()>& after_each_step);

 protected:
  [[nodiscard]] Simulation& sim() const { return sim_; }

  /// Checks the deck's set-up and builds the lists. Returns whether the atoms and the force field are as the
  /// last run left them.
  bool set_up(const Clock::Span& steps);

  /// What all ranks have to act on after the atoms have moved.
  struct News {
    bool lists_outdated;
    bool lost_atoms;  ///< they have been dropped, and the lists built anew
  };

  /// The one meeting of the ranks in a step.
  News confer();

  /// For a loop that does not confer: pauses now if the supervisor wants that.
  void offer_pause();

  void stop_if_faulty();

 private:
  /// Has Modify choose its fixes, and checks how they go together.
  virtual void begin_fixes() = 0;
  virtual void step() = 0;
  virtual void prepare_pause() {}

  void check_set_up();
  void start_watchdog();
  void first_step();
  void finish_step();
  void pause_if_wanted();
  void write_outputs();

  Simulation& sim_;
  std::vector<Output*> outputs_;
  Supervisor* supervisor_;
  std::optional<Watchdog> watchdog_;
  bool is_resumed_ = false;
  bool pauses_ = false;
};

}  // namespace mote
