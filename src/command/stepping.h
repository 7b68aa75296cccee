// What the commands run, rerun and minimize share.
#pragma once

#include "command/job.h"

namespace mote {

/// Whether fix halt or the timer has put an end to all runs. If so, it warns that this one is left out.
bool is_skipped(Job& job, std::string_view what);

std::vector<Output*> outputs_of(Job& job);

struct StepsReport {
  std::string name;
  bool is_resumed;
  bool is_full;
};

/// Runs a loop that has been set up, and reports on it. conclude() returns the loop's own part of that.
void take_steps(Job& job, StepLoop& loop, const StepsReport& style,
                const std::function<std::string()>& conclude);

}  // namespace mote
