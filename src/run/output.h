#pragma once

#include "core/portable.h"

namespace mote {

/// What the step loop knows of thermo output and dumps.
class Output {
 public:
  virtual ~Output() = default;

  /// Checks what it refers to, before any work is done.
  virtual void begin_run() = 0;

  [[nodiscard]] virtual bool is_due(Step step) const = 0;
  virtual void write() = 0;
};

}  // namespace mote
