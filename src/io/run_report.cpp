#include "io/run_report.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "KOKKOS/totals.h"
#include "collective/capacity.h"
#include "force/long_range.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

/// How a number varies over the ranks.
struct Spread {
  double least = 0;
  double most = 0;
  double sum = 0;
  double sum_of_squares = 0;
  double ranks = 0;

  static Spread over(const Communicator& comm, double value) {
    return comm.merged(Spread{value, value, value, value * value, 1});
  }

  void merge(const Spread& other) {
    *this = {std::min(least, other.least), std::max(most, other.most), sum + other.sum,
             sum_of_squares + other.sum_of_squares, ranks + other.ranks};
  }

  [[nodiscard]] double mean() const { return sum / ranks; }
  [[nodiscard]] double variance() const { return std::max(sum_of_squares / ranks - mean() * mean(), 0.0); }
};

/// Returns the sum over the ranks.
double log_histogram(const Communicator& comm, Log& log, std::string_view label, double value) {
  const Spread spread = Spread::over(comm, value);
  std::array<Count, 10> bins{};
  const double place = spread.most > spread.least ? (value - spread.least) / (spread.most - spread.least) : 0;
  bins[std::min(static_cast<std::size_t>(10 * place), bins.size() - 1)].value = 1;
  comm.merge_each<Count>(bins);
  std::string counts;
  for (const Count& bin : bins) counts += fmt::format(" {}", bin.value);
  log.line("{:<10}{:11.6g} ave {:11.6g} max {:11.6g} min\nHistogram:{}", label, spread.mean(), spread.most,
           spread.least, counts);
  return spread.sum;
}

}  // namespace

RunReport::RunReport(Simulation& simulation, std::string_view name) : sim_(simulation) {
  const Neighborhood::Report& lists = sim_.neighborhood.report();
  Log& log = sim_.log;
  for (const auto& entry : sim_.forces.terms()) entry.term->log_parameters();
  log.line("Neighbor list info ...");
  log.line("  {} by {} by {} MPI processor grid, {} lists", lists.grid.x, lists.grid.y, lists.grid.z,
           sim_.neighborhood.pairs().driver == Driver::half ? "half" : "full");
  log.line("  skin = {:.8g}, master list distance cutoff = {:.8g}, ghost atom cutoff = {:.8g}", lists.skin,
           lists.list_range, lists.ghost_range);
  if (PairForces::of(sim_.forces).precision() == Precision::mixed && !sim_.forces.passes().is_minimizing())
    log.line("  mixed precision");
  log.line("Setting up {} ...\n  Unit style    : {}\n  Current step  : {}\n  Time step     : {}", name,
           sim_.system.units.name, sim_.system.clock.step(), sim_.system.clock.timestep());
  const Spread memory = Spread::over(sim_.comm, peak_memory());
  log.line("Per MPI rank memory allocation (min/avg/max) = {:.4g} | {:.4g} | {:.4g} Mbytes", memory.least,
           memory.mean(), memory.most);
  traffic_at_start_ = sim_.comm.traffic();
}

void RunReport::finish(bool brief, const std::string& summary) {
  const Clock& clock = sim_.system.clock;
  const Communicator::Traffic traffic = sim_.comm.traffic();
  const double seconds = Spread::over(sim_.comm, sim_.timers.since_run_began()).mean();
  const double cpu_share =
      static_cast<double>(std::clock() - cpu_at_start_) / CLOCKS_PER_SEC / (Timers::now() - wall_at_start_);
  sim_.log.line("Loop time of {:.6g} on {} procs for {} steps with {} atoms\n", seconds,
                sim_.comm.size() * host_threads(), clock.step() - sim_.timers.first_step(),
                sim_.system.total_atoms);
  if (!brief) {
    log_performance(seconds, Spread::over(sim_.comm, cpu_share).mean());
    sim_.log.write(summary);
    log_sections(seconds);
    if (sim_.comm.size() > 1) log_traffic(traffic);
    log_balance();
  }
  if (sim_.neighborhood.report().missed_pairs) {
    sim_.log.warn(
        "pairs were missed: they came within the cutoff before the lists were rebuilt; use "
        "'neigh_modify check yes', which never misses one");
  }
}

void RunReport::log_performance(double seconds, double cpu_share) const {
  const System& system = sim_.system;
  const double rate = static_cast<double>(system.clock.step() - sim_.timers.first_step()) / seconds;
  if (rate > 0) {
    constexpr double seconds_a_day = 86400;
    const double time_a_day = rate * system.clock.timestep() * seconds_a_day;
    std::string progress = fmt::format("{:.3f} tau/day", time_a_day);
    if (system.units.femtosecond > 0) {
      const double nanoseconds = time_a_day / system.units.femtosecond * 1e-6;
      progress = fmt::format("{:.3f} ns/day, {:.3f} hours/ns", nanoseconds, 24 / nanoseconds);
    }
    const double atom_steps = rate * static_cast<double>(system.total_atoms);
    const bool millions = atom_steps >= 1e6;
    sim_.log.line("Performance: {}, {:.3f} timesteps/s, {:.3f} {}atom-step/s", progress, rate,
                  atom_steps / (millions ? 1e6 : 1e3), millions ? 'M' : 'k');
  }
  sim_.log.line("{:.1f}% CPU use with {} MPI tasks x {} OpenMP threads\n", 100 * cpu_share, sim_.comm.size(),
                host_threads());
}

void RunReport::log_sections(double seconds) const {
  sim_.log.line(
      "MPI task timing breakdown:\nSection |  min time  |  avg time  |  max time  |%varavg| %total\n{:-<63}",
      "");
  constexpr std::array<std::string_view, Timers::other> names{"Pair", "Bond",   "Kspace", "Neigh",
                                                              "Comm", "Output", "Modify"};
  double rest = seconds;
  for (int section = 0; section < Timers::other; ++section) {
    if (section == Timers::bond && !sim_.system.style.has(Typed::bond)) continue;
    if (section == Timers::kspace && !LongRange::of(sim_.forces).parameters()) continue;
    const Spread time = Spread::over(sim_.comm, sim_.timers.seconds(static_cast<Timers::Section>(section)));
    const double imbalance = time.mean() > 1e-3 ? 100 * sqrt(time.variance() / time.mean()) : 0;
    sim_.log.line("{:<8}| {:<10.5g} | {:<10.5g} | {:<10.5g} |{:6.1f} |{:6.2f}", names[section], time.least,
                  time.mean(), time.most, imbalance, 100 * time.mean() / seconds);
    rest -= time.mean();
  }
  sim_.log.line("Other   |            | {:<10.4g} |            |       |{:6.2f}\n", rest,
                100 * rest / seconds);
}

void RunReport::log_traffic(const Communicator::Traffic& at_end) const {
  const auto steps =
      static_cast<double>(std::max<Step>(sim_.system.clock.step() - sim_.timers.first_step(), 1));
  const auto most = [&](std::int64_t Communicator::Traffic::* count) {
    return static_cast<double>(sim_.comm.max(at_end.*count - traffic_at_start_.*count)) / steps;
  };
  const double messages = most(&Communicator::Traffic::messages);
  const double bytes = most(&Communicator::Traffic::bytes);
  sim_.log.line("Most sent by a rank, a step: {:.2f} messages, {:.0f} bytes, {:.2f} collectives\n", messages,
                bytes, most(&Communicator::Traffic::collectives));
}

void RunReport::log_balance() const {
  Neighborhood& lists = sim_.neighborhood;
  const bool half = lists.pairs().driver == Driver::half;
  const std::int64_t pairs =
      lists.report().list_range == 0 ? 0 : (half ? lists.pairs().half.pairs() : lists.pairs().full.entries());
  log_histogram(sim_.comm, sim_.log, "Nlocal:", sim_.system.particles.count());
  log_histogram(sim_.comm, sim_.log, "Nghost:", lists.halo().ghosts());
  const double total =
      log_histogram(sim_.comm, sim_.log, half ? "Neighs:" : "FullNghs:", static_cast<double>(pairs));
  sim_.log.line("\nTotal # of neighbors = {:.0f}", total);
  if (sim_.system.total_atoms > 0) {
    sim_.log.line("Ave neighs/atom = {:.8g}", total / static_cast<double>(sim_.system.total_atoms));
  }
  if (!half) {
    const auto steps = static_cast<double>(sim_.system.clock.step() - sim_.timers.first_step());
    const double fetched =
        Spread::over(sim_.comm, static_cast<double>(bytes_fetched() - fetched_at_start_)).sum;
    sim_.log.line("Bytes copied from device to host = {:.0f} a step", fetched / std::max(steps, 1.0));
  }
  sim_.log.line("Neighbor list builds = {}\nDangerous builds = {}", lists.report().builds,
                lists.report().dangerous_builds);
}

}  // namespace mote
