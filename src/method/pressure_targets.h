#pragma once

#include "modify/fix.h"
#include "modify/temperature.h"

namespace mote {

/// The keywords iso, aniso, x, y, z and couple of a barostat.
struct PressureTargets {
  static std::vector<Keyword> keywords();
  static Edges edges_in(const Arguments& arguments, int dimension);

  /// Fails if there is none.
  PressureTargets(const Identity& fix, const Arguments& arguments, int dimension);

  /// What each edge responds to.
  [[nodiscard]] Vec3 present(Pressure& pressure) const;

  struct Target {
    double start = 0;
    double stop = 0;
    double damp = 0;
    bool operator==(const Target&) const = default;
  };

  std::array<Target, 3> along;
  Vec3 moves;  ///< 1 for each edge that has a target
  Vec3 coupled;
  bool is_isotropic = false;
};

}  // namespace mote
