#pragma once

#include "modify/modify.h"

namespace mote {

/// A Brownian step leaves each atom its displacement over dt as a velocity, which with inertia would be a
/// temperature far above the bath's. This remembers such velocities, to warn a run that starts from them.
class StepVelocities {
 public:
  StepVelocities(System& system, const Communicator& comm, const Modify& modify)
      : system_(system), comm_(comm), modify_(modify) {}

  /// After the steps of a run.
  void note();

  /// Before a run.
  void warn_of_use(Log& log);

  void keep(State& state);

 private:
  struct Left {
    std::string source;
    GroupMask group = 0;
    double temperature = 0;

    void keep(State& state) {
      state("source", source);
      state("group", group);
      state("temperature", temperature);
    }
  };

  [[nodiscard]] double temperature_of(GroupMask group) const;
  [[nodiscard]] const Fix* inertial_mover_of(GroupMask group) const;

  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  std::vector<Left> left_;
};

}  // namespace mote
