#pragma once

#include "core/exact_sum.h"
#include "method/cluster_equations.h"
#include "method/constraint_partners.h"
#include "method/held_links.h"

namespace mote {

/// Solves each cluster of constraints on the rank that hosts it. All ranks call its functions together.
class ConstraintSolver {
 public:
  ConstraintSolver(System& system, const Communicator& comm, HeldLinks& links)
      : system_(system), comm_(comm), links_(links) {}

  enum class Goal {
    hold_lengths,  ///< after the atoms have drifted for a timestep, the lengths are right
    keep_lengths,  ///< or else as they are now
    settle,        ///< the lengths are right at once
    make_tangent   ///< the shifted velocities change no length
  };

  /// Two atoms whose distance could not be held; the lowest of this rank's.
  struct Failure {
    AtomId first = 0;
    AtomId second = 0;
    int cluster_size = 0;

    MOTE_INLINE void merge(const Failure& other) {
      if (first == 0 || (other.first != 0 && other.first < first)) *this = other;
    }
  };

  /// The groups whose atoms have an integrator.
  GroupMask moved = 0;

  /// By kind.
  void set_lengths(const std::vector<double>& lengths);

  /// A cluster that fails has no effect on its atoms. To settle takes no forecasts.
  Failure solve(Goal goal, const Rows<const DriftForecast>& forecasts, const ConstraintAccuracy& accuracy);

  /// Makes the pulls those of springs with the energy stiffness (r - r0)^2, and returns the sum of that.
  double restrain(double stiffness);

  /// Calls take(row, effect) for each owned atom of a cluster, after one of the two above.
  template <class Take>
  void hand_out(const Take& take) {
    links_.clusters().scatter(effects_, take);
  }

  /// Each constraint takes one degree of freedom, from its two atoms in the ratio of their inverse masses.
  void share_freedoms(Field<LostFreedoms>& lost);

  /// A hosted cluster.
  struct Cluster {
    int first_atom;
    int atoms;
    ConstraintLayouts::Layout layout;
    int first_rod;
    int first_value;
  };

  /// For the host: calls visit(rods, positions) for each hosted cluster.
  using Visit = std::function<void(std::span<const RodRow>, std::span<const Vec3>)>;
  void for_each_cluster(const Visit& visit);

  /// The clusters, for a kernel.
  struct View {
    Rows<const Cluster> clusters;
    Rows<ClusterAtom> atoms;
    Rows<ConstraintEffect> effects;
    Rows<const RodRow> rows;
    Rows<const RodCoupling> couplings;
    Rows<RodState> rods;
    Rows<CouplingValues> values;

    [[nodiscard]] MOTE_INLINE ClusterEquations operator[](int c) const {
      const Cluster& cluster = clusters[c];
      return {cluster.atoms,
              cluster.layout.rows,
              atoms.data() + cluster.first_atom,
              effects.data() + cluster.first_atom,
              rows.data() + cluster.layout.first_row,
              couplings.data() + cluster.layout.first_coupling,
              rods.data() + cluster.first_rod,
              values.data() + cluster.first_value};
    }
  };

  /// Each atom's step is its forecast velocity times `time`.
  View gather(const Rows<const DriftForecast>& forecasts, double time);

 private:
  void follow_atoms();

  System& system_;
  const Communicator& comm_;
  HeldLinks& links_;
  std::uint64_t searches_seen_ = 0;
  ConstraintLayouts layouts_;
  std::vector<double> lengths_;
  Buffer<double> squared_lengths_;
  Buffer<Cluster> clusters_;

  // By hosted atom.
  Buffer<AtomId> ids_;
  Buffer<Constraint> constraints_;
  Buffer<ClusterAtom> atoms_;
  Buffer<ConstraintEffect> effects_;

  Buffer<RodState> rods_;
  Buffer<CouplingValues> values_;
};

}  // namespace mote
