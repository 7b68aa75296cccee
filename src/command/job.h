#pragma once

#include <memory>
#include <vector>

#include "deck/script.h"
#include "io/dump.h"
#include "io/thermo.h"
#include "run/simulation.h"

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
  Job(const Communicator& ranks, Log& output) : comm(ranks), log(output) { clear(); }

  const Communicator& comm;
  Log& log;
  Variables variables;
  Echo echo;

  /// The command being carried out.
  Location where;

  /// The deck being read, after those that include it.
  std::vector<Script> scripts;

  struct Flow {
    bool skips_next_jump = false;
    std::int64_t jumps = 0;
    int nesting = 0;  ///< of commands within commands
  };
  Flow flow;

  double began = Timers::now();

  /// Starts a new simulation. Variables, the log and the choice of driver stay.
  void clear();

  [[nodiscard]] Simulation& sim() const { return state_->simulation; }
  [[nodiscard]] System& system() const { return sim().system; }
  [[nodiscard]] Thermo& thermo() const { return state_->thermo; }
  [[nodiscard]] std::vector<std::unique_ptr<Dump>>& dumps() const { return state_->dumps; }

  [[nodiscard]] Identity identify(std::string id, std::string_view style, std::string_view group) const {
    return {std::move(id), std::string(without_suffix(style)), system().groups.find(group), where};
  }

  [[nodiscard]] Vec3 distance_unit(const Arguments& arguments) const {
    return system().distance_unit(arguments["units"].word());
  }

 private:
  struct State {
    State(const Communicator& comm, Log& log, Variables& variables) : simulation(comm, log, variables) {}

    Simulation simulation;
    Thermo thermo{simulation.context()};
    std::vector<std::unique_ptr<Dump>> dumps;
  };

  std::unique_ptr<State> state_;
};

}  // namespace mote
