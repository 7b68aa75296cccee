#pragma once

#include "core/clock.h"
#include "core/log.h"
#include "core/timers.h"

namespace mote {

/// Shows how far a long run has come, if the screen is a terminal.
class ProgressBar {
 public:
  ProgressBar(const Clock& clock, Log& log);
  ~ProgressBar() { log_.show_status(""); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// Cheap enough for every step.
  void update() {
    if (is_shown_ && Timers::now() >= next_drawing_) draw();
  }

 private:
  void draw();

  const Clock& clock_;
  Log& log_;
  bool is_shown_;
  Step began_at_ = clock_.step();
  double began_ = Timers::now();
  double next_drawing_ = began_ + 1;  // a short run needs none
};

}  // namespace mote
