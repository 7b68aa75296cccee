#include "io/progress_bar.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>

#include "core/text.h"

namespace mote {
namespace {

bool is_capable_terminal(const Log& log) {
  const char* const kind = std::getenv("TERM");
  return log.screen && log.screen->is_standard_output() && isatty(STDOUT_FILENO) != 0 &&
         !(kind && std::string_view(kind) == "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressBar::ProgressBar(const Clock& clock, Log& log)
    : clock_(clock), log_(log), is_shown_(is_capable_terminal(log)) {}

void ProgressBar::draw() {
  const double now = Timers::now();
  next_drawing_ = now + 0.25;
  const auto done = static_cast<double>(clock_.step() - clock_.run.first);
  const auto all = static_cast<double>(clock_.run.last - clock_.run.first);
  const double rate = static_cast<double>(clock_.step() - began_at_) / (now - began_);
  constexpr int width = 24;
  const std::string line =
      fmt::format("[{:<{}}] {:3.0f}%  step {}  {:.4g} steps/s  {} left",
                  std::string(static_cast<std::size_t>(width * done / all), '#'), width,
                  std::floor(100 * done / all), clock_.step(), rate, clock_time((all - done) / rate));
  // A line that wrapped could not be erased.
  log_.show_status(line.substr(0, terminal_width() - 1));
}

}  // namespace mote
