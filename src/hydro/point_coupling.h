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

/// The sums of a point's weights over the fluid nodes, alone and times their values.
struct FluidSample {
  NodeFlow coarse_flow;
  NodeFlow fine_flow;  ///< what rounding has taken from each term, which may be all of a slow flow
  double weight;
  double squared_weight;

  [[nodiscard]] MOTE_INLINE double flow(int part) const { return coarse_flow[part] + fine_flow[part]; }

  // Next to a wall, the fluid nodes share the weight of the solid ones. Inside it there is nothing.
  [[nodiscard]] MOTE_INLINE bool is_wet() const { return weight > 0; }
  [[nodiscard]] MOTE_INLINE Vec3 velocity() const {
    return is_wet() ? Vec3{flow(0), flow(1), flow(2)} / weight : Vec3{};
  }
  [[nodiscard]] MOTE_INLINE double density() const { return is_wet() ? 1 + flow(3) / weight : 0; }

  /// The velocity that a wet point finds after it has spread a unit momentum.
  [[nodiscard]] MOTE_INLINE double own_response() const { return squared_weight / (weight * weight); }
};

/// Interpolates the fluid at points, and spreads momentum from them with the same weights.
///
/// A point that reaches the nodes of other ranks visits them, wherever they are, and each rank deals with its
/// own nodes. All sums are exact, so it does not matter how the nodes are shared.
class PointCoupling {
 public:
  /// `stencil` is the number of nodes that a point reaches along an axis: 2, 3 or 4.
  PointCoupling(int stencil, const Communicator& comm) : stencil_(stencil), comm_(comm) {}

  /// For the caller to fill with this rank's points.
  Rows<LatticePoint> points(int count) { return points_.prepare(count); }

  /// For the share, see FluidView::momentum().
  Rows<const FluidSample> interpolate(const FluidView& fluid, double impulse_share);

  /// From the points of the last interpolate(). Each momentum must be divided by its sample's weight.
  void spread(const FluidView& fluid, const Rows<const Vec3>& momenta);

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
