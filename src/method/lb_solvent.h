#pragma once

#include "method/lb_drives.h"
#include "method/lb_loads.h"

namespace mote {

/// The fluid that a line of fix lb/fluid describes: it makes it, keeps it in step with the deck, and saves
/// it.
class LatticeSolvent {
 public:
  LatticeSolvent(const Identity& fix, const Arguments& arguments, const Context& context);
  ~LatticeSolvent() { system_.tables.in_use.erase(table_name()); }
  LatticeSolvent(const LatticeSolvent&) = delete;
  LatticeSolvent& operator=(const LatticeSolvent&) = delete;

  /// The lattice waits for the first run, since the deck may set the timestep after the fix.
  void begin_run();

  /// Before that run, one is made for the measurement alone.
  void prepare_to_measure();

  /// The fluid of a run, for a later line with the same ID; null if there is none.
  [[nodiscard]] std::shared_ptr<LatticeFluid> bequeath() const { return is_final_ ? fluid_ : nullptr; }

  /// The next keep() takes the nodes from this, and not from a restart file.
  void offer(std::shared_ptr<LatticeFluid> fluid) { offered_ = std::move(fluid); }

  [[nodiscard]] int wall_count() const {
    return static_cast<int>(walls_.in_order_of_output(system_.box).size());
  }

  // These need begin_run() or prepare_to_measure().

  [[nodiscard]] LatticeFluid& fluid() { return *fluid_; }
  [[nodiscard]] const FluidGrid& grid() const { return grid_; }
  [[nodiscard]] LatticeUnits units() const {
    return {grid_.spacing, step_, arguments_["density"].real(), system_.units};
  }

  /// Of the walls, and of the flow as the deck has set it.
  [[nodiscard]] double top_speed() const;

  /// In the fluid's last step; 0 if the walls or the step have changed since.
  Table loads_on_walls();

  /// When a run computes its first forces.
  void renew_drives();

  /// Call this once per timestep. The fluid steps at every nevery-th call.
  SweepNews advance();

  /// Gives momenta, in the lattice's units, to the fluid and the walls at the points of the last
  /// interpolation.
  void receive(PointCoupling& coupling, const Rows<Vec3>& momenta);

  [[nodiscard]] double viscosity() const { return arguments_["viscosity"].real(); }
  [[nodiscard]] double temperature() const { return temperature_; }

  void keep(State& state);

 private:
  [[nodiscard]] std::string table_name() const { return fix_.field_name("nodes"); }
  [[nodiscard]] double wanted_step() const { return static_cast<double>(every_) * system_.clock.timestep(); }
  [[nodiscard]] FluidGrid wanted_grid() const;
  [[nodiscard]] FluidDrives::Target target() { return {*fluid_, grid_, units()}; }
  void start();
  void set_flow();
  void build(const FluidGrid& grid, std::shared_ptr<LatticeFluid> earlier = nullptr);
  void load_nodes(const FluidGrid& grid, const State& state);
  void set_rules();

  Identity fix_;
  Arguments arguments_;
  Context context_;
  System& system_;
  Step every_;
  double temperature_;
  NoiseStream noise_;
  FluidWalls walls_;
  FluidDrives drives_;
  WallLoads loads_;

  FluidGrid grid_;
  std::string faces_;
  std::shared_ptr<LatticeFluid> fluid_;
  std::shared_ptr<LatticeFluid> offered_;
  bool is_final_ = false;
  std::uint64_t started_at_ = 0;  // the revision of the system
  double step_ = 0;               // that which the populations' units are for
  Step steps_waited_ = 0;
  double initial_speed_ = 0;
  std::vector<std::string> idle_walls_;
};

}  // namespace mote
