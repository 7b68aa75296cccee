#pragma once

#include <array>
#include <chrono>

namespace mote {

/// Where the wall time of a run goes, on this rank.
class Timers {
 public:
  enum Section { pair, bond, neighbors, communication, output, modify, other, section_count };

  void begin_run() {
    seconds_ = {};
    run_began_ = last_lap_ = now();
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
  double run_began_ = now();
  double last_lap_ = run_began_;
};

}  // namespace mote
