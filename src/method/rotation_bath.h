#pragma once

#include "method/rotating_atoms.h"
#include "method/unfit_atoms.h"
#include "quantity/deck_number.h"
#include "system/group_noise.h"

namespace mote {

/// The part of a Langevin bath that acts on the rotation of spheres or ellipsoids.
class RotationBath {
 public:
  static std::vector<Keyword> keywords();
  static bool is_wanted(const Arguments& arguments);

  RotationBath(const Identity& fix, const Arguments& arguments, const Context& context);

  /// Empty if it is that of translation.
  [[nodiscard]] std::string target() const { return target_ ? target_->text() : ""; }

  void begin_run();

  /// What the bath of translation is at the present step.
  struct Translation {
    AtomNumbers temperature;
    Rows<const double> rate;         ///< friction over mass
    Rows<const double> type_factor;  ///< of the keyword scale
    NoiseShape shape;
    bool rate_may_change;
  };

  /// Returns the atoms of this rank that it cannot work for.
  UnfitAtoms add_torques(const Translation& translation);

  /// Of the last torques, with the present angular velocities. It needs the keyword tally.
  [[nodiscard]] double power() const;

 private:
  /// If not, it follows from that of translation.
  [[nodiscard]] bool has_own_friction() const { return eigenvalues_ || !gamma_.is_null(); }

  System& system_;
  const Communicator& comm_;
  Identity fix_;
  NoiseStream noise_;
  double rate_ratio_;  // that of rotation over that of translation
  DeckNumber gamma_;
  std::optional<Vec3> eigenvalues_;
  std::optional<TargetTemperature> target_;
  bool tallies_;
  Buffer<Vec3> applied_;
};

}  // namespace mote
