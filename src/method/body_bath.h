#pragma once

#include "core/noise.h"
#include "method/body_table.h"
#include "modify/fix.h"
#include "quantity/deck_number.h"

namespace mote {

/// A fix that gives all masses the same acceleration, in force per mass.
class UniformField {
 public:
  virtual ~UniformField() = default;
  [[nodiscard]] virtual Vec3 acceleration() const = 0;

  /// If so, it leaves the atoms alone, and is only there for bodies.
  [[nodiscard]] virtual bool is_disabled() const = 0;
};

/// The forces that act on whole bodies: a Langevin bath, and gravity.
class BodyBath {
 public:
  static Keyword langevin_keyword();
  static Keyword gravity_keyword();

  BodyBath(const Identity& fix, const Arguments& arguments, const Context& context);

  void begin_run() const;

  /// Sets RigidBody::added.
  void act_on(const BodyTable& table);

  [[nodiscard]] std::string target() const { return target_ ? target_->text() : ""; }

 private:
  [[nodiscard]] const UniformField& field() const;

  const System& system_;
  const Modify& modify_;
  Log& log_;
  std::string fix_;
  std::string gravity_;
  std::optional<TargetTemperature> target_;
  double damp_ = 1;
  NoiseStream force_noise_;
  NoiseStream torque_noise_;
  Buffer<Vec3> force_draws_;
  Buffer<Vec3> torque_draws_;
};

}  // namespace mote
