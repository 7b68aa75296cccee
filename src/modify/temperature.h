#pragma once

#include "modify/compute.h"
#include "modify/fix.h"
#include "system/selection.h"

namespace mote {

/// The part of each velocity that counts as heat, for kernels. A thermostat acts on this part alone.
struct ThermalMotion {
  Rows<const Vec3> v;
  Rows<const Vec3> flow = {};  ///< what is taken off each velocity, if it has rows
  Vec3 axes{1, 1, 1};          ///< 0 for a component that does not count
  bool has_region = false;
  Members region = {};  ///< if there is one, atoms outside it have no thermal motion

  static ThermalMotion all_of(const System& system) { return {system.particles.v.view()}; }

  [[nodiscard]] MOTE_INLINE bool includes(int i) const { return !has_region || region(i); }
  [[nodiscard]] MOTE_INLINE Vec3 axes_of(int i) const { return includes(i) ? axes : Vec3{}; }
  [[nodiscard]] MOTE_INLINE Vec3 velocity(int i) const {
    return times(axes_of(i), flow.size() > 0 ? v[i] - flow[i] : v[i]);
  }
};

/// For host code.
std::vector<double> squared_speeds(const ThermalMotion& motion, int count);

/// A compute whose scalar is a temperature, and whose vector is the tensor sum of m v v in energy units.
/// A style says which motion is thermal.
class Temperature : public Compute {
 public:
  Temperature(const Identity& identity, const Context& context);

  /// It lasts until the atoms change.
  virtual ThermalMotion thermal_motion() = 0;

  /// The number of degrees of freedom.
  double freedoms() { return std::max(count_freedoms(), 0.0); }

  double evaluate_scalar() final;
  std::vector<double> evaluate_vector() override;
  bool modify(const Argument& keyword) final;

  virtual double twice_kinetic_energy();

  /// How many of the thermal components of these atoms are neither frozen nor constrained.
  [[nodiscard]] double free_components(const Selection& atoms, const ThermalMotion& thermal) const;

 protected:
  /// What constraints take from the thermal components of these atoms.
  [[nodiscard]] LostFreedoms lost_freedoms(const Selection& atoms, const ThermalMotion& thermal) const;

  /// By default those of the group's atoms, less the extra ones.
  virtual double count_freedoms() { return freedoms_of(group()); }
  [[nodiscard]] double freedoms_of(const Selection& atoms, const Vec3& axes = {1, 1, 1}) const;
  [[nodiscard]] double extra_freedoms() const { return extra_freedoms_.value_or(default_extra_freedoms()); }

  /// Those that do not count unless compute_modify says otherwise: as in LAMMPS, the motion of the centre of
  /// mass.
  [[nodiscard]] virtual double default_extra_freedoms() const { return system_.box.dimension; }

  /// The arguments xflag, yflag and zflag, and what they say.
  static std::vector<Parameter> component_flags();
  [[nodiscard]] Vec3 flagged_components(const Arguments& arguments) const;

  [[nodiscard]] System& system() const { return system_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }

 private:
  System& system_;
  const Communicator& comm_;
  const Modify& registry_;
  std::optional<double> extra_freedoms_;
};

}  // namespace mote
