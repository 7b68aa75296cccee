#pragma once

#include "method/constraint_solver.h"

namespace mote {

/// The moves that SHAKE and RATTLE are made of: each solves the clusters once, and applies the result to the
/// atoms. A cluster that cannot be solved is noted as a fault.
class ConstraintForces {
 public:
  ConstraintForces(const Identity& fix, const Context& context, HeldLinks& links,
                   ConstraintAccuracy accuracy);

  ConstraintSolver solver;
  std::vector<VerletVariant*> variants;

  /// How a move counts in the atoms' virials: these become `kept` times what they were, plus `share` times
  /// those of its forces. Without rows there are none.
  struct VirialUse {
    Rows<AtomVirial> virials = {};
    double kept = 0;
    double share = 1;

    MOTE_INLINE void note(int i, const AtomVirial& of_pulls, double force_per_pull) const {
      for (int c = 0; c < 6 && virials.size() > 0; ++c)
        virials[i][c] = (kept != 0 ? kept * virials[i][c] : 0) + (share * force_per_pull) * of_pulls[c];
    }
  };

  /// Works out the velocities that the atoms have after that many half kicks of their forces.
  void forecast(int half_kicks);

  /// Lets the variants of velocity Verlet have their say on those.
  void amend_forecasts();

  /// Takes a half kick of the variants' passing forces off the forecasts.
  void drop_passing_forces();

  /// Adds the forces that lead to the right lengths, if they act for that many half kicks before a drift at
  /// the forecast velocities.
  void add_forces(ConstraintSolver::Goal goal, int half_kicks, const VirialUse& use);

  /// Tells the variants of those forces.
  void pass_on_forces();

  /// Takes a half kick of those forces off the velocities.
  void take_back_half_kick();

  /// Adds to the velocities of a group what keeps the forecast ones from changing any length. For the virial,
  /// that counts as a half kick.
  void correct_velocities(GroupMask corrected, const VirialUse& use);

  /// Makes the forecast velocities the change since these.
  void forecast_change(const Rows<const Vec3>& old_velocities);

  /// Moves the atoms to the right lengths.
  void settle();

  /// Adds the forces of springs in place of the constraints, and returns their energy.
  double restrain(double stiffness, const VirialUse& use);

  void add_pulls(double force_per_pull, const VirialUse& use);

 private:
  void solve(ConstraintSolver::Goal goal);

  /// The velocity that a force gives a unit mass in half a step.
  [[nodiscard]] double half_kick() const;

  System& system_;
  Faults& faults_;
  std::string label_;
  ConstraintAccuracy accuracy_;
  Buffer<DriftForecast> forecasts_;
  Buffer<Vec3> added_;
};

}  // namespace mote
