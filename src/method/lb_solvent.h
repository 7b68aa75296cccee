#pragma once

#include "hydro/lattice_fluid.h"
#include "hydro/lattice_units.h"
#include "method/lb_geometry.h"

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

  // These need one of the two above.

  [[nodiscard]] LatticeFluid& fluid() { return *fluid_; }
  [[nodiscard]] const FluidGrid& grid() const { return grid_; }
  [[nodiscard]] LatticeUnits units() const {
    return {grid_.spacing, step_, arguments_["density"].real(), system_.units};
  }

  /// Of the walls, and of the flow as the deck has set it.
  [[nodiscard]] double top_speed() const;

  /// In the fluid's last step; 0 if the walls or the step have changed since.
  [[nodiscard]] Vec3 force_on_walls() const;

  /// The fluid steps at every nevery-th call.
  SweepNews advance();

  [[nodiscard]] double viscosity() const { return arguments_["viscosity"].real(); }
  [[nodiscard]] double temperature() const { return temperature_; }

  void keep(State& state);

 private:
  [[nodiscard]] std::string table_name() const { return fix_.field_name("nodes"); }
  [[nodiscard]] double wanted_step() const { return static_cast<double>(every_) * system_.clock.timestep(); }
  [[nodiscard]] FluidGrid wanted_grid() const;
  void start();
  void build(const FluidGrid& grid);
  void set_rules();

  Identity fix_;
  Arguments arguments_;
  Context context_;
  System& system_;
  Step every_;
  double temperature_;
  NoiseStream noise_;
  FluidWalls walls_;

  FluidGrid grid_;
  std::string faces_;
  std::optional<LatticeFluid> fluid_;
  bool is_final_ = false;
  std::uint64_t started_at_ = 0;  // the revision of the system
  double step_ = 0;               // that which the populations' units are for
  Step steps_waited_ = 0;
  bool has_stepped_ = false;
  double initial_speed_ = 0;
  std::vector<std::string> idle_walls_;
};

}  // namespace mote
