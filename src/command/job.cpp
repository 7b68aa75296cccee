#include "command/job.h"

namespace mote {

void Job::clear() {
  const Driver driver = state_ ? sim().neighborhood.settings.driver : NeighborSettings().driver;
  state_.reset();
  state_ = std::make_unique<State>(comm, log, variables);
  sim().neighborhood.settings.driver = driver;
}

}  // namespace mote
