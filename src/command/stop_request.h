#pragma once

#include <optional>
#include <string>

#include "comm/communicator.h"

namespace mote {

/// Knows when a job must stop: after SIGTERM, SIGINT or SIGUSR1, or shortly before its wall time is up.
class StopRequest {
 public:
  /// From now on those signals no longer end the process. `began` is on the clock of Timers::now().
  StopRequest(double began, std::optional<double> wall_time);

  /// For this rank. Ask once a step, with the seconds that a checkpoint may take.
  bool is_made(double now, double checkpoint_seconds);

  [[nodiscard]] static bool has_signal(const Communicator& comm);

  /// Why any rank has wanted to stop, or none if none has.
  [[nodiscard]] std::optional<std::string> shared_reason(const Communicator& comm) const;

 private:
  double began_;
  std::optional<double> wall_time_;
  std::optional<double> asked_at_;
  double longest_step_ = 0;
  bool is_time_up_ = false;
};

}  // namespace mote
