#pragma once

#include "hydro/lattice_fluid.h"
#include "hydro/lattice_units.h"
#include "method/lb_geometry.h"
#include "quantity/deck_number.h"

namespace mote {

/// What sets a lattice fluid in motion: its body force, and the velocities of its walls. Their variables are
/// evaluated once per step of the fluid, and what they gave is state.
class FluidDrives {
 public:
  /// A fluid, with what it takes to convert to its units.
  struct Target {
    LatticeFluid& fluid;
    const FluidGrid& grid;
    LatticeUnits units;
  };

  /// Until it is first evaluated, a variable counts as 0.
  FluidDrives(std::string fix_id, const Argument& body_force, const FluidWalls& walls,
              const Context& context);

  void check() const;

  /// Hands a fluid the values as they are.
  void impose(const Target& target);

  /// At the start of a run. The fluid keeps its velocity.
  void renew(const Target& target);

  /// Before a step of the fluid, with the clock at its end. The walls then move as they do in its middle.
  void follow_walls(const Target& target);

  /// After that step, for the next collision.
  void follow_body_force(const Target& target);

  [[nodiscard]] double top_wall_speed() const { return top_wall_speed_; }

  void keep(State& state);

 private:
  struct Drive {
    std::vector<DeckNumber> words;
    PlaceVector value;
    bool was_changing = false;

    Drive(Words given, Quantities& quantities);
    [[nodiscard]] PlaceVector present() const;
  };

  void impose_body_force(const Target& target);
  LongestVector impose_wall(int number, const Target& target, bool is_gradual);
  void impose_walls(const Target& target);
  [[nodiscard]] double checked(const LongestVector& own, std::string_view what) const;

  std::string fix_id_;
  const Communicator& comm_;
  Drive body_force_;
  std::vector<Drive> walls_;  // by number
  LatticeField field_;
  double top_wall_speed_ = 0;
};

}  // namespace mote
