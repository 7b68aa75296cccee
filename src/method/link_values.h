// What compute bond/local and its like share. Each is a list of measures.
#pragma once

#include <numbers>

#include "collective/group_links.h"
#include "modify/compute.h"

namespace mote {

/// A link with what measures may ask of it.
struct LinkState : GroupLink {
  double energy = 0;
  Vec3 force = {};  ///< on the first atom

  // Of the first two atoms. The masses are such that m v^2 is an energy.
  std::array<Vec3, 2> velocities = {};
  std::array<double, 2> masses = {};

  [[nodiscard]] LocalTable::Key key() const { return {atoms[0], atoms[1], atoms[2], atoms[3], type}; }

  /// Between the planes of the first and of the last three of four atoms, in radians: pi for trans, and 0 if
  /// three atoms lie in a line.
  [[nodiscard]] double torsion() const {
    const Vec3 last = arms[2] - arms[1];
    const Vec3 normal = cross(arms[1], arms[0]);
    // Adding 0 drops the sign of a zero, which would choose between 0 and pi.
    return std::atan2(norm(arms[1]) * dot(normal, last) + 0.0, dot(normal, cross(arms[1], last)) + 0.0);
  }
};

struct LinkMeasure {
  enum class Needs { positions, forces, motion };
  static constexpr double in_degrees = 180 / std::numbers::pi;

  std::string name;
  double (*of)(const LinkState& link);
  Needs needs = Needs::positions;
  double factor = 1;  ///< for its column, but not for a formula
};

/// The keyword `set` hands the first measure to formulas.
Style<Compute> link_values_style(Typed kind, std::string summary, const std::vector<LinkMeasure>& measures);

}  // namespace mote
