#pragma once

#include "hydro/lattice_fluid.h"
#include "hydro/lattice_units.h"
#include "hydro/point_coupling.h"
#include "method/lb_geometry.h"

namespace mote {

/// The force and the torque on each wall of a lattice fluid. They are summed only when asked for.
class WallLoads {
 public:
  /// What a point next to a wall has given to that.
  struct Push {
    Vec3 place;
    Vec3 momentum;  ///< in the lattice's units
    int wall;
  };

  WallLoads(const FluidWalls& walls, const Context& context)
      : walls_(walls), system_(context.system), comm_(context.comm) {}

  void begin_timestep();
  void note_fluid_step() { of_fluid_.reset(); }

  /// Before the points of the last interpolation spread these momenta.
  void note_pushes(const Rows<const LatticePoint>& points, const Rows<const PointFlow>& flows,
                   const Rows<const Vec3>& momenta);

  /// They are 0 until the next step.
  void forget();

  /// Sums them now, as must be done before the fluid or its walls change between two steps.
  void settle(LatticeFluid& fluid, const FluidGrid& grid, const LatticeUnits& units);

  /// After that: a row for each wall.
  [[nodiscard]] Table table() const;

  void keep(State& state);

 private:
  using Sums = std::vector<ExactSums<6>>;  // by the number of the wall
  [[nodiscard]] std::vector<double> in_deck_units(Sums sums, double force, double length) const;
  [[nodiscard]] std::size_t values() const { return 6 * walls_.in_order_of_output(system_.box).size(); }

  const FluidWalls& walls_;
  const System& system_;
  const Communicator& comm_;
  std::optional<std::vector<double>> of_fluid_;   // in its last step
  std::optional<std::vector<double>> of_points_;  // in the last timestep
  std::vector<Buffer<Push>> pushes_;
  std::size_t pushes_used_ = 0;
};

}  // namespace mote
