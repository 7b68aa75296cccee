#pragma once

#include "method/lb_friction.h"

namespace mote {

/// What decides whether a lattice fluid stands for the liquid that the deck has in mind. All is in the deck's
/// units.
struct FluidNumbers {
  LatticeUnits units;
  Int3 cells;
  double viscosity;
  double temperature;
  double top_speed;  ///< of the walls, and of the flow as the deck has set it
  std::optional<FluidFriction::Typical> atoms;

  /// Logs them, with a warning and a remedy for each that is out of range.
  void report(Log& log, const std::string& fix_id) const;

  static void warn_of_fast_flow(Log& log, const std::string& fix_id);
};

}  // namespace mote
