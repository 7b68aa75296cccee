#include "command/stop_request.h"

#include <algorithm>
#include <csignal>
#include <ctime>

namespace mote {
namespace {

// A signal handler can reach nothing but globals.
volatile std::sig_atomic_t received_signal = 0;
volatile std::time_t first_interrupt = 0;

void note_signal(int number) {
  received_signal = number;
  if (number != SIGINT) return;
  // A second Ctrl-C ends the job at once. Launchers may pass one on twice, hence the delay.
  const std::time_t now = std::time(nullptr);
  if (first_interrupt == 0) first_interrupt = now;
  if (now - first_interrupt < 2) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

}  // namespace

StopRequest::StopRequest(double began, std::optional<double> wall_time)
    : began_(began), wall_time_(wall_time) {
  struct sigaction action{};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) sigaction(number, &action, nullptr);
}

bool StopRequest::is_made(double now, double checkpoint_seconds) {
  if (wall_time_) {
    longest_step_ = std::max(longest_step_, now - asked_at_.value_or(now));
    asked_at_ = now;
    // The share of the wall time is for starting and ending the ranks, and for a busy file system.
    const double margin =
        2 * (longest_step_ + checkpoint_seconds) + std::clamp(0.01 * *wall_time_, 0.3, 30.0);
    is_time_up_ = now - began_ > *wall_time_ - std::min(margin, *wall_time_ / 2);
  }
  return is_time_up_ || received_signal != 0;
}

bool StopRequest::has_signal(const Communicator& comm) { return comm.max(received_signal) != 0; }

std::optional<std::string> StopRequest::shared_reason(const Communicator& comm) const {
  switch (comm.max(received_signal)) {
    case SIGTERM: return "on SIGTERM";
    case SIGINT: return "on SIGINT";
    case SIGUSR1: return "on SIGUSR1";
    default:
      return comm.max(is_time_up_) > 0 ? std::optional<std::string>("before the wall time is up")
                                       : std::nullopt;
  }
}

}  // namespace mote
