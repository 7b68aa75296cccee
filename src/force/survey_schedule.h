#pragma once

#include <algorithm>

#include "core/state.h"

namespace mote {

/// When the sizes of the forces are measured again: so soon that, at the rate at which the quantum has been
/// moving, it is never far off. It counts force evaluations, so it does not depend on runs or outputs.
class SurveySchedule {
 public:
  [[nodiscard]] bool is_fresh() const { return interval_ == 0; }

  /// Call this once per force evaluation.
  [[nodiscard]] bool counts_down() { return --remaining_ <= 0; }

  void plan(int bits_moved) {
    const bool is_steady = !is_fresh() && bits_moved <= allowed_bits;
    remaining_ = interval_ =
        is_steady ? std::clamp(allowed_bits * interval_ / (bits_moved + 1), 1, longest) : 1;
  }

  void hasten() { remaining_ = 0; }

  void keep(State& state) {
    state("interval", interval_);
    state("remaining", remaining_);
    state.require(interval_ >= 0 && interval_ <= longest && remaining_ >= 0 && remaining_ <= longest,
                  "interval");
  }

 private:
  static constexpr int allowed_bits = 12;
  static constexpr int longest = 1024;

  int interval_ = 0;
  int remaining_ = 0;
};

}  // namespace mote
