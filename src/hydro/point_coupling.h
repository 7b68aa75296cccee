#pragma once

#include "comm/parcels.h"
#include "hydro/fluid_view.h"

namespace mote {

/// A place in units of the spacing, where the nodes have whole coordinates.
struct LatticePoint {
  std::array<double, 3> place;
  bool is_used;
};

/// The velocity, then the excess density.
using NodeFlow = std::array<double, 4>;

/// The fluid as a point meets it.
struct PointFlow {
  Vec3 velocity;
  double density = 0;      ///< 0 if the point reaches no fluid node
  double fluid_share = 0;  ///< of the velocity, and of a momentum that the point gives; a wall has the rest
  double response = 0;     ///< the velocity that the point finds after it has given a unit momentum
  int wall = 0;
};

/// The sums of a point's weights over the fluid nodes, alone and times their values.
struct FluidSample {
  /// A NodeFlow, then the velocity of the walls at their shores.
  static constexpr int parts = 7;

  std::array<double, parts> coarse;
  std::array<double, parts>
      fine;  ///< what rounding has taken from each term, which may be all of a slow flow
  double weight;
  double squared_weight;
  double shore_weight;
  int wall;  ///< the highest number among those shores

  [[nodiscard]] MOTE_INLINE double part(int k) const { return coarse[k] + fine[k]; }
  [[nodiscard]] MOTE_INLINE Vec3 vector(int first) const {
    return {part(first), part(first + 1), part(first + 2)};
  }
};

/// Interpolates the fluid at points, and spreads momentum from them with the same weights.
///
/// Next to a wall, the fluid nodes' mean velocity counts for the place of their centroid, and the velocity
/// goes linearly from there to the wall's.
///
/// A point that reaches the nodes of other ranks visits them, wherever they are, and each rank deals with its
/// own nodes. All sums are exact, so it does not matter how the nodes are shared.
class PointCoupling {
 public:
  /// `stencil` is the number of nodes that a point reaches along an axis: 2, 3 or 4.
  PointCoupling(int stencil, const Communicator& comm) : stencil_(stencil), comm_(comm) {}

  /// For the caller to fill with this rank's points.
  Rows<LatticePoint> points(int count) { return points_.prepare(count); }

  [[nodiscard]] Rows<const LatticePoint> last_points() const { return points_.view(); }
  [[nodiscard]] Rows<const PointFlow> last_flows() const { return results_.view(); }

  /// For the share, see FluidView::momentum().
  Rows<const PointFlow> interpolate(const FluidView& fluid, double impulse_share);

  /// From the points of the last interpolate(). The fluid gets its share, and the momenta are overwritten.
  void spread(const FluidView& fluid, const Rows<Vec3>& momenta);

  void keep(State& state);

  /// Takes the quantum of the impulses from the largest momentum.
  void choose_quantum(const FluidView& fluid, const Rows<const Vec3>& momenta);

  /// Finds the points that reach other ranks, and sends them there.
  void send_visitors(const NodeBlock& block);

  /// Adds what the other ranks have found for them.
  void collect_samples();

  struct BorderPoint {
    LatticePoint point;
    int row;
  };

 private:
  int stencil_;
  const Communicator& comm_;
  int finer_bits_ = 0;  // of the impulses, beyond the lattice's own quantum
  Buffer<LatticePoint> points_;
  Buffer<FluidSample> samples_;
  Buffer<PointFlow> results_;
  Buffer<NodeFlow> flow_;

  ParcelSizes away_;
  Buffer<int> away_rows_;  // in the order of away_
  Buffer<FluidSample> away_samples_;
  Buffer<Vec3> away_momenta_;

  ParcelSizes visiting_;
  Buffer<LatticePoint> visitors_;
  Buffer<FluidSample> visitor_samples_;
  Buffer<Vec3> visitor_momenta_;

  Buffer<BorderPoint> border_;
  Buffer<int> border_count_;
};

}  // namespace mote
