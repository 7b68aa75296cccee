#pragma once

#include "core/portable.h"

namespace mote {

/// What the step loop knows of thermo output, dumps and periodic restart files.
class Output {
 public:
  virtual ~Output() = default;

  /// Checks what it refers to, before any work is done.
  virtual void begin_run() = 0;

  /// Comes before write() at the first step of a run. Unlike begin_run(), it is not called again if a job
  /// resumes.
  virtual void first_step() {}

  [[nodiscard]] virtual bool is_due(Step step) const = 0;
  virtual void write() = 0;
};

}  // namespace mote
