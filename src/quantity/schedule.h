#pragma once

#include <optional>
#include <string>

#include "deck/arguments.h"
#include "quantity/quantities.h"

namespace mote {

/// When output is due: at the multiples of an interval, or at the steps that a variable names one by one.
/// The variable is asked once for each of its steps, wherever the runs begin and end.
class Schedule {
 public:
  /// From an integer, where 0 is never, or from v_name.
  explicit Schedule(const Argument& interval) : variable_(Reference::parse(interval.word())) {
    if (!variable_) interval_ = interval.integer();
  }
  explicit Schedule(Step interval = 0) : interval_(interval) {}

  /// 0 for a variable.
  [[nodiscard]] Step interval() const { return interval_; }
  [[nodiscard]] bool is_due(Step step) const {
    return variable_ ? step == next_ : interval_ > 0 && step % interval_ == 0;
  }

  /// Call this at the first step of a run, before is_due().
  void first_step(Quantities& quantities);

  /// Call this at each step that is due, whether or not anything is written. At others it does nothing.
  void advance(Quantities& quantities);

  void keep(State& state);

 private:
  static constexpr Step none = -1;

  /// A step that the variable gives.
  struct Answer {
    double step;
    bool is_listed;  ///< it has come through next()
  };

  Answer ask(Quantities& quantities);
  void plan(Quantities& quantities, bool skips_past_steps);
  bool takes_next_series(Quantities& quantities);
  [[nodiscard]] std::string present_definitions(const Quantities& quantities) const;

  std::optional<Reference> variable_;
  Step interval_ = 0;
  Step next_ = none;
  Step last_due_ = none;
  ListReader lists_;

  // What the plan rests on.
  std::string definitions_;
  std::int64_t resets_ = 0;
};

}  // namespace mote
