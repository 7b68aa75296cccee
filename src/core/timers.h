#pragma once

#include <array>
#include <chrono>

#include "core/state.h"

namespace mote {

/// Where the wall time of a run goes, on this rank.
class Timers {
 public:
  enum Section { pair, bond, kspace, neighbors, communication, output, modify, other, section_count };

  void begin_run(Step step) {
    seconds_ = {};
    run_began_ = last_lap_ = now();
    first_step_ = step;
  }

  /// Where timing began, which in a resumed run is after its first step.
  [[nodiscard]] Step first_step() const { return first_step_; }

  // The settings of `timer timeout`.
  std::optional<double> deadline;
  Step deadline_interval = 10;

  [[nodiscard]] bool is_past_deadline() const { return deadline && now() >= *deadline; }

  /// Time in the queue does not count against the deadline.
  void keep(State& state) {
    std::optional<double> left = deadline ? std::optional(*deadline - now()) : std::nullopt;
    state("seconds left", left);
    state("interval", deadline_interval);
    state.require(deadline_interval > 0, "interval");
    if (left && state.loads()) deadline = now() + *left;
  }

  /// Books the time since the last lap.
  void lap(Section section) {
    const double before = last_lap_;
    last_lap_ = now();
    seconds_[section] += last_lap_ - before;
  }

  [[nodiscard]] double seconds(Section section) const { return seconds_[section]; }
  [[nodiscard]] double since_run_began() const { return now() - run_began_; }

  static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

 private:
  std::array<double, section_count> seconds_{};
  Step first_step_ = 0;
  double run_began_ = now();
  double last_lap_ = run_began_;
};

}  // namespace mote
