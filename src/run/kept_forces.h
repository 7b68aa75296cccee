#pragma once

#include "quantity/quantities.h"

namespace mote {

/// Knows what the atoms' present forces were computed from, apart from the atoms and the force field, which
/// ForceField compares. They count as stale unless all of it is shown to be the same: the timestep, the
/// definitions of the force fixes, and the present value of everything that those name.
class KeptForces {
 public:
  explicit KeptForces(Quantities& quantities) : quantities_(quantities) {}

  /// Call this when a run or a minimization ends, and before its state is saved.
  void note(Modify::Loop origin);
  void forget() { inputs_.reset(); }

  /// Whether there are any that a run could start from.
  [[nodiscard]] bool are_from_run() const { return inputs_ && origin_ == Modify::Loop::dynamics; }
  [[nodiscard]] bool are_from_file() const { return are_from_file_; }
  [[nodiscard]] bool are_current() const;

  void keep(State& state);

 private:
  struct Inputs {
    double timestep = 0;
    std::vector<std::string> fixes;
    std::optional<std::uint64_t> readings;  // the first files of format 1 have none

    void keep(State& state);
  };

  [[nodiscard]] std::vector<std::string> definitions() const;
  [[nodiscard]] std::uint64_t readings() const;
  [[nodiscard]] std::string without_clock_notes(std::string definition) const;

  Quantities& quantities_;
  std::optional<Inputs> inputs_;
  Modify::Loop origin_ = Modify::Loop::dynamics;
  bool are_from_file_ = false;
};

}  // namespace mote
