#pragma once

#include "hydro/bounce_back.h"
#include "hydro/fluid_halo.h"
#include "hydro/fluid_sweep.h"
#include "system/spread_tables.h"

namespace mote {

/// A lattice Boltzmann fluid, spread over the ranks, in lattice units. It starts at rest.
/// In a restart file it has a row for each node: the populations, then the waiting impulse.
class LatticeFluid final : public SpreadTable {
 public:
  LatticeFluid(const NodeBlock& block, const Communicator& comm, const BounceBack::WallAt& wall_at);

  /// What a node takes in memory at least, with its share of the ghosts.
  static double bytes_per_node(const Int3& total) {
    return (d3q19::directions * sizeof(double) + 1) * (1 + 4.0 / total.x) * (1 + 2.0 / total.y) *
           (1 + 2.0 / total.z);
  }

  /// The fluid is at rest where there was a wall.
  void replace_walls(const BounceBack::WallAt& wall_at);
  [[nodiscard]] BounceBack& walls() { return bounce_back_; }
  [[nodiscard]] bool has_walls() const { return has_walls_; }

  /// The acceleration stays as it is.
  void set_collision(const d3q19::Relaxation& relaxation, double kt);

  // The acceleration of the next collisions. The fluid's velocity includes half of it.
  void set_drive(const Vec3& acceleration);
  LongestVector set_drive(const LatticeField::Kernel& acceleration);

  /// Adds this share of one step's push. Half before a new drive, and minus half after it, keep the velocity.
  void add_drive(double share);

  [[nodiscard]] const d3q19::Collision& collision() const { return collision_; }

  /// Must come before anything adds to the impulses. A fluid that nothing pushes is faster without them.
  void allow_impulses();

  [[nodiscard]] const NodeBlock& block() const { return block_; }
  [[nodiscard]] std::int64_t fluid_nodes() const { return fluid_nodes_; }
  [[nodiscard]] FluidView view() const;

  // These two are for a fluid without a drive.

  /// Puts the nodes into equilibrium.
  void set_flow(const LatticeField::Kernel& velocity);

  /// Keeps the flow when the step grows by a factor. Differences of density get a factor of their own.
  void scale_step(double factor, double density_factor);

  /// Collides and streams.
  SweepNews step(const Noise* noise);

  /// Over the fluid nodes of all ranks, with all of the waiting impulse.
  struct Totals {
    double mass;
    Vec3 momentum;
    double twice_kinetic_energy;
    double top_speed;
  };
  [[nodiscard]] Totals totals() const;

  static constexpr int row_length = d3q19::directions + 3;
  [[nodiscard]] std::int64_t rows() const override { return block_.total_count(); }
  [[nodiscard]] int columns() const override { return row_length; }
  void for_each_run(const RunVisitor& visit) const override;

  /// From the shares that the ranks have read of a restart file.
  void load(const LoadedTable& table);

 private:
  void count_nodes();

  const Communicator& comm_;
  NodeBlock block_;
  FluidHalo halo_;
  BounceBack bounce_back_;
  std::int64_t fluid_nodes_ = 0;  // of all ranks
  bool has_walls_ = false;        // likewise
  d3q19::Collision collision_;
  std::size_t stride_;  // between two arrays
  Buffer<double> populations_;
  Buffer<double> impulses_;
  Buffer<double> drive_;
  bool has_impulses_ = false;
  bool has_drive_field_ = false;
  bool is_flipped_ = false;
};

}  // namespace mote
