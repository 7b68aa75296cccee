#pragma once

#include <deque>
#include <memory>

#include "command/frame.h"
#include "command/plugins.h"
#include "io/dump.h"
#include "io/restart.h"
#include "io/thermo.h"
#include "minimize/min_settings.h"

namespace mote {

/// Where the deck's commands are shown as they are read.
struct Echo {
  bool screen = false;
  bool log = true;

  static Echo named(std::string_view style) {
    return {style == "screen" || style == "both", style == "log" || style == "both"};
  }
};

/// The state of the interpreter: what commands act on. Only command/ sees it.
class Job {
 public:
  Job(const Communicator& ranks, Log& output, Disk& files, Plugins& libraries)
      : comm(ranks), log(output), disk(files), plugins(libraries) {
    clear();
  }

  const Communicator& comm;
  Log& log;
  Disk& disk;
  Plugins& plugins;
  Variables variables;
  Echo echo;

  /// The command being carried out.
  Location where;

  /// All that is under way, the innermost last.
  std::deque<Frame> frames;
  bool skips_next_jump = false;

  /// The -log flag, until a log command overrides it.
  std::optional<std::string> log_flag;

  // Under -checkpoint.
  Supervisor* supervisor = nullptr;
  std::function<void(const std::string& path, Words lines)> on_deck_read;

  std::function<void()> on_shell_failure;
  std::vector<std::string> notes_after_run;  ///< warnings that wait for the log's table to end

  // Under -skiprun.
  struct TrialLoop {
    std::int64_t runs_before = 0;
    std::int64_t rounds = 0;
  };
  std::int64_t skipped_runs = 0;
  std::map<std::string, TrialLoop> trial_loops;  ///< by the line of the jump

  double began = Timers::now();

  void set_environment(const std::string& name, const std::string& value);

  /// For a checkpoint: all but the simulation and min_settings(), which are loaded before it.
  void keep(State& state);

  /// Starts a new simulation. Variables, plugins, the log and the choice of driver stay.
  void clear();

  /// Ends them all, as undump does.
  void finish_dumps() const;

  /// LAMMPS takes some commands before the box that need one here. If there is none yet, this keeps the
  /// command for catch_up() and returns true. One that does not need the box waits only behind others, to
  /// keep the order.
  bool waits_for_box(void (*run)(Job&, const Arguments&), const Arguments& arguments, bool needs_box);

  /// Carries out the commands that have waited for the box.
  void catch_up();

  [[nodiscard]] Simulation& sim() const { return state_->simulation; }
  [[nodiscard]] System& system() const { return sim().system; }
  [[nodiscard]] Thermo& thermo() const { return state_->thermo; }
  [[nodiscard]] std::vector<std::unique_ptr<Dump>>& dumps() const { return state_->dumps; }
  [[nodiscard]] MinSettings& min_settings() const { return state_->min_settings; }

  /// That with one name, and that with two.
  [[nodiscard]] std::array<PeriodicRestart, 2>& restarts() const { return state_->restarts; }

  [[nodiscard]] Identity identify(std::string kind, std::string id, std::string_view style,
                                  std::string_view group) const {
    return {std::move(kind), std::move(id), std::string(without_suffix(style)), system().groups.find(group),
            where};
  }

  [[nodiscard]] Vec3 distance_unit(const Arguments& arguments) const {
    return system().distance_unit(arguments["units"].word());
  }

 private:
  struct Waiting {
    void (*run)(Job&, const Arguments&);
    Arguments arguments;
    Location where;
    Lattice lattice;
  };

  struct Parts {
    Parts(const Communicator& comm, Log& log, Disk& disk, Variables& variables)
        : simulation(comm, log, disk, variables) {}

    Simulation simulation;
    Thermo thermo{simulation.context()};
    std::vector<std::unique_ptr<Dump>> dumps;
    std::array<PeriodicRestart, 2> restarts{PeriodicRestart(simulation), PeriodicRestart(simulation)};
    MinSettings min_settings;
    std::vector<Waiting> waiting;
  };

  void keep_surroundings(State& state);
  void keep_dumps(State& state) const;

  std::unique_ptr<Parts> state_;
  std::map<std::string, std::string> environment_;
};

}  // namespace mote
