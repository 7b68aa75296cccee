#include "method/link_values.h"

namespace mote {
namespace {

/// The motion of a bond's two atoms, split into that of their centre, and along and across the bond.
struct BondMotion {
  explicit BondMotion(const LinkState& bond) : length(norm(bond.arms[0])) {
    const auto& [m1, m2] = bond.masses;
    const auto& [v1, v2] = bond.velocities;
    const Vec3 direction = length > 0 ? bond.arms[0] / length : Vec3{};
    centre_energy = 0.5 * squared(m1 * v1 + m2 * v2) / (m1 + m2);
    reduced_mass = m1 * (m2 / (m1 + m2));
    along = dot(v1 - v2, direction);
    across = norm(v1 - v2 - along * direction);
  }

  [[nodiscard]] double vibration_energy() const { return 0.5 * reduced_mass * along * along; }
  [[nodiscard]] double rotation_energy() const { return 0.5 * reduced_mass * across * across; }
  [[nodiscard]] double angular_speed() const { return length > 0 ? across / length : 0; }

  double length;
  double centre_energy;
  double reduced_mass;
  double along;
  double across;
};

double bond_repulsion(const LinkState& bond) {
  const double length = norm(bond.arms[0]);
  return length > 0 ? dot(bond.force, bond.arms[0]) / length : 0;
}

std::vector<LinkMeasure> bond_measures() {
  using enum LinkMeasure::Needs;
  return {{"dist", [](const LinkState& bond) { return norm(bond.arms[0]); }},
          {"dx", [](const LinkState& bond) { return bond.arms[0].x; }},
          {"dy", [](const LinkState& bond) { return bond.arms[0].y; }},
          {"dz", [](const LinkState& bond) { return bond.arms[0].z; }},
          {"engpot", [](const LinkState& bond) { return bond.energy; }, forces},
          {"force", bond_repulsion, forces},
          {"fx", [](const LinkState& bond) { return bond.force.x; }, forces},
          {"fy", [](const LinkState& bond) { return bond.force.y; }, forces},
          {"fz", [](const LinkState& bond) { return bond.force.z; }, forces},
          {"engvib", [](const LinkState& bond) { return BondMotion(bond).vibration_energy(); }, motion},
          {"engrot", [](const LinkState& bond) { return BondMotion(bond).rotation_energy(); }, motion},
          {"engtrans", [](const LinkState& bond) { return BondMotion(bond).centre_energy; }, motion},
          {"omega", [](const LinkState& bond) { return BondMotion(bond).angular_speed(); }, motion},
          {"velvib", [](const LinkState& bond) { return BondMotion(bond).along; }, motion}};
}

const bool bond_local_registered = compute_styles().add(
    "bond/local", link_values_style(Typed::bond, "Values for each bond within the group.", bond_measures()));

}  // namespace
}  // namespace mote
