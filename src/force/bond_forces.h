#pragma once

#include "force/bonded_forces.h"

namespace mote {

/// The term of the bonds, which also deals with those that are too long.
///
/// A bond of finite extension has its true force until one is overstretched. That one would have to come back
/// through the divergence, so from then on all are clamped near their full length, until none is that long.
class BondForces final : public BondedForces {
 public:
  explicit BondForces(const TermContext& context) : BondedForces(Typed::bond, context) {}
  static BondForces& of(const ForceField& forces);

  /// The length of the longest bond that acts.
  [[nodiscard]] double longest() const;

  struct Length {
    std::array<AtomId, 2> atoms;
    double r2;
  };

  /// This rank's share of the acting bonds of a type that exceed a length, each once.
  [[nodiscard]] std::vector<Length> longer_than(int type, double length) const;

  void set_up() override;

  /// Removes the breakable bonds that have become too long.
  bool adapt() override;

  Tally add_forces(const ForcePass& shared_pass) override;
  unsigned take_alarm() override { return std::exchange(findings_, 0); }
  void follow_alarm(unsigned findings) override;
  void end_run() override;
  void keep(State& state) override;

 private:
  enum Finding : unsigned { clamped = 1, overstretched = 2 };

  [[nodiscard]] bool clamps() const override { return clamps_; }

  /// Looks at this rank's bonds. One that cannot go on is a fault.
  void inspect(const ForcePass& pass);

  /// Of the first overstretched bond, once per run.
  void warn();

  bool clamps_ = false;
  unsigned findings_ = 0;
  Faults first_;
  bool has_warned_ = false;
  std::int64_t ends_clamped_ = 0;  // a bond counts once for each of its atoms
};

}  // namespace mote
