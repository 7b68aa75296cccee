#pragma once

#include "modify/fix.h"
#include "modify/modify.h"

namespace mote {

inline Vec3 diagonal_of(const std::vector<double>& tensor) { return {tensor[0], tensor[1], tensor[2]}; }

/// What all barostats need: the pressure, from the computes ID_temp and ID_press, and a way to move the box.
class Piston {
 public:
  /// Fails unless the owner's Traits::edges can move.
  Piston(const Fix& owner, const Context& context, std::optional<Vec3> fixed_point = {},
         const std::string& temperature_style = "temp");

  /// For fix_modify temp and press.
  bool modify(const Argument& keyword);
  void begin_run() const;
  void keep(State& state);

  [[nodiscard]] Temperature& temperature() const { return modify_.temperature(temperature_); }
  [[nodiscard]] Pressure& pressure() const { return modify_.pressure(pressure_); }

  /// Under such a bath, the velocities of half steps are off by a term of order dt / damp.
  [[nodiscard]] bool is_beside_force_bath() const;

  /// The groups whose velocities a barostat scales. Rigid bodies see to theirs, since they must not scale
  /// that of rotation.
  [[nodiscard]] GroupMask inertial_atoms() const;

  /// Call this at Hook::begin_motion. The virial is then at hand even after other fixes have moved atoms.
  void secure_virial() const;

  /// Stretches the box, and with it the positions of a group.
  void dilate(const Vec3& factors, GroupMask group) const;

 private:
  void check_edges() const;
  void warn_of_dropped_atoms() const;
  void warn_of_rotation() const;

  const Fix& owner_;
  System& system_;
  const Communicator& comm_;
  Log& log_;
  Modify& modify_;
  ForceField& forces_;
  std::string temperature_;
  std::string pressure_;
  bool has_own_point_;
  Vec3 fixed_point_;
};

}  // namespace mote
