#pragma once

#include "core/state.h"

namespace mote {

/// Step count, simulated time and noise clock.
class Clock {
 public:
  explicit Clock(double timestep) : timestep_(timestep) {}

  /// The steps of the current or last run.
  struct Span {
    Step first = 0;
    Step last = 0;
    Step ramp_start = 0;  ///< ramps may stretch over several runs
    Step ramp_stop = 0;

    void keep(State& state) {
      state("first", first);
      state("last", last);
      state("ramp start", ramp_start);
      state("ramp stop", ramp_stop);
    }
  };
  Span run;
  bool running = false;
  bool is_resuming = false;  ///< while the run that a checkpoint holds is set up again
  bool skips_runs = false;

  [[nodiscard]] Step step() const { return step_; }
  [[nodiscard]] double timestep() const { return timestep_; }
  [[nodiscard]] double time() const { return epoch_time_ + static_cast<double>(step_ - epoch_) * timestep_; }

  /// Counts all steps ever taken. It ignores reset(), which would otherwise replay the noise.
  [[nodiscard]] std::uint64_t noise_tick() const { return noise_tick_; }

  /// A value that goes linearly from `start` to `stop` over the run.
  [[nodiscard]] double ramp(double start, double stop) const {
    if (run.ramp_stop == run.ramp_start) return start;
    const auto fraction =
        static_cast<double>(step_ - run.ramp_start) / static_cast<double>(run.ramp_stop - run.ramp_start);
    return start + fraction * (stop - start);
  }

  [[nodiscard]] std::int64_t resets() const { return resets_; }

  /// Makes this step the last of the run.
  void halt(bool for_good) {
    run.last = step_;
    skips_runs = for_good;
  }

  void advance() {
    ++step_;
    ++noise_tick_;
  }

  void set_timestep(double timestep) {
    if (timestep == timestep_) return;
    set_time(time());
    timestep_ = timestep;
  }

  /// The time moves with the step, as in LAMMPS.
  void reset(Step step) {
    if (step != step_) ++resets_;
    step_ = step;
    if (step < epoch_) set_time(static_cast<double>(step) * timestep_);
  }

  void set_time(double time) {
    epoch_time_ = time;
    epoch_ = step_;
  }

  void keep(State& state) {
    state("step", step_);
    state("timestep", timestep_);
    state("epoch", epoch_);
    state("epoch time", epoch_time_);
    state("noise tick", noise_tick_);
    state("resets", resets_);
    state("run", run);
    if (state.is_checkpoint()) state("skips runs", skips_runs);
    state.require(step_ >= 0 && timestep_ > 0, "step");
  }

 private:
  Step step_ = 0;
  double timestep_;
  Step epoch_ = 0;  // the step since which the timestep has been the same
  double epoch_time_ = 0;
  std::uint64_t noise_tick_ = 0;
  std::int64_t resets_ = 0;
};

}  // namespace mote
