#pragma once

#include <optional>
#include <string>

#include "deck/arguments.h"
#include "run/quantities.h"

namespace mote {

/// When output is due: at the multiples of an interval, or at the steps that a variable names one by one.
class Schedule {
 public:
  /// From an integer, where 0 is never, or from v_name.
  explicit Schedule(const Argument& interval) : variable_(Reference::parse(interval.word())) {
    if (!variable_) interval_ = interval.integer();
  }
  explicit Schedule(Step interval = 0) : interval_(interval) {}

  [[nodiscard]] Step interval() const { return interval_; }
  [[nodiscard]] bool is_due(Step step) const {
    return variable_ ? step == next_ : interval_ > 0 && step % interval_ == 0;
  }

  /// Call this when a run begins and after each output.
  void plan(Step now, Quantities& quantities) {
    if (!variable_) return;
    const double next = quantities.scalar(*variable_);
    if (next < static_cast<double>(now + 1)) {
      fail("{} gives step {:g} for the next output; it must give one after step {}", variable_->source(),
           next, now);
    }
    next_ = static_cast<Step>(std::min(next, 9e18));
  }

  void keep(State& state) {
    std::string variable = variable_ ? variable_->text() : "";
    state("variable", variable);
    state("interval", interval_);
    state("next", next_);
    variable_ = Reference::parse(variable);
  }

 private:
  std::optional<Reference> variable_;
  Step interval_ = 0;
  Step next_ = -1;
};

}  // namespace mote
