#pragma once

#include "core/state.h"

namespace mote {

/// A chain of Nose-Hoover thermostats (Martyna, Klein and Tuckerman 1992), for particles or for a barostat.
class NoseHooverChain {
 public:
  /// All but the timestep are energies, or energies times a squared time.
  struct Setting {
    double kt = 0;
    double twice_wanted = 0;  ///< the kinetic energy of what it acts on
    double first_mass = 0;
    double later_mass = 0;
    double dt = 0;
    double drag_rate = 0;
  };

  /// A half step is made in `loops` parts.
  NoseHooverChain(int length, int loops)
      : positions_(length), velocities_(length + 1), accelerations_(length), loops_(loops) {}

  [[nodiscard]] int length() const { return static_cast<int>(positions_.size()); }

  /// Call this when a run begins.
  void follow(const Setting& setting);

  /// Returns the factor for the velocities that it acts on.
  double half_step(double twice_kinetic, const Setting& setting);

  /// Moves the chain alone, by Suzuki and Yoshida's scheme of 3 or 5 stages. What it acts on is then damped
  /// at rate().
  void whole_step(double twice_kinetic, const Setting& setting, int stages);
  [[nodiscard]] double rate() const { return velocities_[0]; }

  [[nodiscard]] double energy(const Setting& setting) const;
  void keep(State& state);

 private:
  [[nodiscard]] double acceleration_of(int link, const Setting& setting) const;

  std::vector<double> positions_;
  std::vector<double> velocities_;  // and a 0 after the last
  std::vector<double> accelerations_;
  int loops_;
};

}  // namespace mote
