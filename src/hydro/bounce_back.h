#pragma once

#include <functional>

#include "core/exact_sum.h"
#include "hydro/fluid_view.h"
#include "hydro/lattice_field.h"

namespace mote {

/// Sends populations that have run into a solid node back where they came from.
class BounceBack {
 public:
  /// Numbers the walls from 1, and is also asked about nodes just beyond the lattice.
  using WallAt = std::function<int(const Int3& node)>;

  /// All walls start at rest.
  BounceBack(const NodeBlock& block, const WallAt& wall_at);

  [[nodiscard]] std::int64_t fluid_nodes() const { return fluid_nodes_; }
  void show_walls_in(FluidView& fluid) const;

  /// If `is_gradual`, the next reflect() goes by the mean of the old velocity and this one.
  LongestVector set_velocity(int wall, const LatticeField::Kernel& velocity, bool is_gradual);

  void reflect(const FluidView& fluid) const;

  /// The momentum that a wall took on this rank in the last reflect(), without the pressure of the fluid at
  /// rest; then its moment about a point.
  [[nodiscard]] ExactSums<6> load_on(int wall, const Vec3& pivot, const FluidView& fluid) const;

  /// The population that comes out of a wall to a fluid node.
  struct Link {
    int index;
    int wall_index;
    int direction;
  };

 private:
  struct Range {
    int first = 0;
    int count = 0;
  };
  struct Wall {
    Range links;
    Range shores;
  };

  [[nodiscard]] Wall wall_numbered(int wall) const {
    return wall < std::ssize(walls_) ? walls_[wall] : Wall{};
  }
  void find_links(const std::vector<std::uint16_t>& numbers);

  NodeBlock block_;
  Buffer<std::uint8_t> is_solid_;
  std::int64_t fluid_nodes_ = 0;
  std::vector<Wall> walls_;
  Buffer<Link> links_;
  Buffer<double> pushes_;          // what the wall's motion adds to each in the next reflect()
  Buffer<double> present_pushes_;  // and at its present velocity
  Buffer<int> shore_of_;
  Buffer<Shore> shores_;
};

}  // namespace mote
