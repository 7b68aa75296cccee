// What integrators and baths need if their step is not plain velocity Verlet, and their atoms are
// constrained.
#pragma once

#include <string_view>

#include "core/vec3.h"
#include "system/field.h"

namespace mote {

/// How an atom will drift in the next step, as things stand at Hook::constrain.
struct DriftForecast {
  Vec3 velocity;
  double response = 1;  ///< to a further force, relative to that under velocity Verlet
};

/// A fix whose atoms hold other velocities or forces than Verlet's at Hook::constrain.
class VerletVariant {
 public:
  virtual ~VerletVariant() = default;

  /// Why constraints cannot act on its atoms, with a remedy; empty if they can.
  [[nodiscard]] virtual std::string_view objection(bool /*corrects_velocities*/) const { return {}; }

  /// Turns the forecasts of velocity Verlet into its own.
  virtual void amend_forecasts(const Rows<DriftForecast>& /*forecasts*/) {}

  /// These have just been added to the atoms' forces. They are to act as if they had been there before.
  virtual void follow_late_forces(const Rows<const Vec3>& /*forces*/) {}

  /// The part of each force that it replaces at Hook::begin_motion, by one that is not known before; or null.
  [[nodiscard]] virtual const Field<Vec3>* passing_forces() const { return nullptr; }
};

/// A fix that holds distances, as seen by one that changes velocities in the middle of a drift.
class DistanceHolder {
 public:
  virtual ~DistanceHolder() = default;

  /// Takes away that part of the change in the velocities which would stretch a constraint.
  virtual void restrict_change(const Rows<const Vec3>& old_velocities) = 0;
};

}  // namespace mote
