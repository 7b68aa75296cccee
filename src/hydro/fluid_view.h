#pragma once

#include "hydro/d3q19.h"
#include "hydro/node_block.h"

namespace mote {

/// The wall that a fluid node lies next to.
struct Shore {
  Vec3 velocity;
  int link;
  int wall;
};

/// The fluid of one rank, for kernels.
///
/// There is one copy of the populations, which streams in place (Bailey and others 2009). A collision writes
/// each population where it has read the opposite one, and the meaning of the places then flips: after an odd
/// number of steps, a node finds a population in the opposite array, at the node that it came from.
struct FluidView {
  NodeBlock block;
  d3q19::Populations<double*> populations;  ///< by direction, then by NodeBlock::index()
  std::array<double*, 3> impulse;           ///< waits for the next collision; null if there never is one
  const std::uint8_t* wall;                 ///< 0 for a fluid node
  Vec3 acceleration;
  std::array<double*, 3> drive = {};  ///< the acceleration by node, in place of that; or null
  const int* shore_of = nullptr;  ///< by node: its place among the shores, counted from 1; null without any
  const Shore* shores = nullptr;

  // With a pack as Real, these are about the nodes from `index` on.

  template <class Real = double>
  [[nodiscard]] MOTE_INLINE d3q19::Modes<Real> modes(int index) const {
    return d3q19::modes_of(d3q19::load<Real>(populations, index, d3q19::AllDirections()));
  }

  template <class Real = double>
  [[nodiscard]] MOTE_INLINE Triple<Real> impulse_at(int index) const {
    if (!impulse[0]) return {0.0, 0.0, 0.0};
    return {load_as<Real>(impulse[0] + index), load_as<Real>(impulse[1] + index),
            load_as<Real>(impulse[2] + index)};
  }

  template <class Real = double>
  [[nodiscard]] MOTE_INLINE Triple<Real> acceleration_at(int index) const {
    if (!drive[0]) return {acceleration.x, acceleration.y, acceleration.z};
    return {load_as<Real>(drive[0] + index), load_as<Real>(drive[1] + index),
            load_as<Real>(drive[2] + index)};
  }

  /// With half of the body force's next push, and this share of the waiting impulse. The physical one has
  /// half.
  template <class Real>
  [[nodiscard]] MOTE_INLINE Triple<Real> momentum(int index, const d3q19::Modes<Real>& m,
                                                  double share = 0.5) const {
    return Triple<Real>{m.momentum[0], m.momentum[1], m.momentum[2]} +
           (0.5 * (1.0 + m.excess_density)) * acceleration_at<Real>(index) +
           Real(share) * impulse_at<Real>(index);
  }

  MOTE_INLINE void set_modes(int index, const d3q19::Modes<double>& modes) const {
    const d3q19::Populations<double> f = d3q19::populations_of(modes);
    for (int q = 0; q < d3q19::directions; ++q) populations[q][index] = f[q];
  }

#if defined(MOTE_ON_HOST)
  /// The processor does not foresee so many streams by itself.
  MOTE_INLINE void prefetch(int index) const {
#pragma GCC unroll 19
    for (const double* array : populations) __builtin_prefetch(array + index, 0, 2);
    if (!impulse[0]) return;
    for (const double* array : impulse) __builtin_prefetch(array + index, 0, 2);
  }
#endif
};

}  // namespace mote
