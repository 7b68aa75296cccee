#pragma once

#include "method/nose_hoover.h"
#include "method/nose_hoover_chain.h"
#include "method/piston.h"
#include "method/pressure_targets.h"
#include "method/rigid_bodies.h"
#include "quantity/deck_number.h"

namespace mote {

/// Nose-Hoover chains for the translation and the rotation of bodies, and a barostat for their centres
/// (Kamberaj, Low and Neal 2005). The chains move in the middle of a step, and the barostat between two.
class BodyEnsemble {
 public:
  static std::vector<Keyword> keywords(HeldQuantities held);

  BodyEnsemble(const Fix& owner, const Arguments& arguments, const Context& context, HeldQuantities held);

  bool modify(const Argument& keyword) { return barostat_ && barostat_->piston.modify(keyword); }
  void begin_run();
  void first_step(const BodyKinetics& bodies, bool is_fresh);

  [[nodiscard]] BodyScaling scaling() const;

  // The parts of a step, in their order.
  void dilate();
  void move_chains(const BodyKinetics& bodies);
  void push_piston(const BodyKinetics& bodies, double time);

  [[nodiscard]] bool has_barostat() const { return barostat_.has_value(); }
  [[nodiscard]] std::string target() const { return target_ ? target_->text() : ""; }
  [[nodiscard]] double energy() const;
  void keep(State& state);

 private:
  struct Barostat {
    Piston piston;
    PressureTargets targets;
    std::string dilated;
    NoseHooverChain chain;
    Vec3 rates = {};
    Vec3 wanted = {};
  };

  [[nodiscard]] double kt() const { return system_.units.boltzmann * temperature_; }
  [[nodiscard]] NoseHooverChain::Setting setting_for(double freedoms) const;
  [[nodiscard]] NoseHooverChain::Setting piston_setting() const;
  [[nodiscard]] Vec3 piston_masses() const;
  [[nodiscard]] double twice_piston_energy() const;

  const Fix& owner_;
  System& system_;
  std::optional<TargetTemperature> target_;
  double damp_ = 1;
  int order_;
  NoseHooverChain translation_;
  NoseHooverChain rotation_;
  std::optional<Barostat> barostat_;

  double temperature_ = 0;  // without a thermostat, that of the barostat's chain
  double translational_freedoms_ = 0;
  double rotational_freedoms_ = 0;
};

}  // namespace mote
