#pragma once

#include "method/nose_hoover_chain.h"
#include "method/piston.h"
#include "method/pressure_targets.h"

namespace mote {

/// The barostat of fix npt and fix nph: a strain rate for each edge, with a thermostat chain of its own. The
/// equations are those of Shinoda, Shiga and Mikami (2004), for a box without tilt.
class MtkBarostat {
 public:
  static std::vector<Keyword> keywords();

  MtkBarostat(const Fix& owner, const Arguments& arguments, const Context& context,
              const std::string& temperature_style = "temp");

  Piston piston;

  void begin_run();

  /// The barostat's inertia follows from the first temperature, and its chain holds the second.
  void first_step(double inertia_temperature, double temperature);

  // The parts of a step, in the order in which a step begins. It ends with some of them in reverse.
  void thermostat(double temperature);
  void follow_reference();
  void accelerate(double twice_kinetic);
  void scale_velocities(GroupMask group);
  void dilate();

  [[nodiscard]] bool dilates_all() const { return dilated_ == "all"; }
  [[nodiscard]] double energy(double temperature) const;
  void keep(State& state);

  /// What its saved state is only good for.
  [[nodiscard]] std::string layout() const;

 private:
  [[nodiscard]] double edge_count() const { return squared(targets_.moves); }
  [[nodiscard]] double shortest_damp() const;
  [[nodiscard]] double inertia(int axis) const;
  [[nodiscard]] NoseHooverChain::Setting chain_setting(double temperature) const;
  [[nodiscard]] double mean_target() const;
  [[nodiscard]] double mtk_share() const;
  [[nodiscard]] double reference_volume() const;

  /// The part of the target that is not hydrostatic acts as a spring on the squared edges.
  [[nodiscard]] Vec3 strain_forces() const;
  void follow_ramp();

  System& system_;
  Log& log_;
  std::string label_;
  PressureTargets targets_;
  bool has_mtk_terms_;
  double drag_;
  int loops_;
  Step reset_interval_;
  std::string dilated_;

  NoseHooverChain chain_;
  Vec3 rates_;
  Vec3 wanted_;
  double inertia_kt_ = 0;
  std::optional<Vec3> reference_lengths_;
  std::optional<Step> steps_counted_;  // for nreset, across runs
};

}  // namespace mote
