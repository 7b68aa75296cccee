#pragma once

#include <numbers>
#include <string>
#include <vector>

#include "core/text.h"
#include "core/vec3.h"
#include "system/type_labels.h"

namespace mote {

/// What atoms carry beyond the fields that all have.
struct AtomStyle {
  std::string name = "atomic";  ///< with its parts, if it is hybrid
  bool molecule = false;
  bool charge = false;
  int largest_link = 0;  ///< in atoms
  bool sphere = false;
  bool ellipsoid = false;
  bool dipole = false;

  /// The columns of a data file's Atoms section, without the image flags.
  std::vector<std::string> data_columns = {"id", "type", "x", "y", "z"};

  /// Those of its Velocities section.
  [[nodiscard]] std::vector<std::string> velocity_columns() const;

  [[nodiscard]] bool has(Typed kind) const { return kind == Typed::atom || atoms_in(kind) <= largest_link; }

  /// "atom_style molecular or full" and its like, for a message.
  static std::string those_with(Typed kind);

  /// If so, each atom has a mass of its own.
  [[nodiscard]] bool has_size() const { return sphere || ellipsoid; }
  [[nodiscard]] bool rotates() const { return has_size() || dipole; }
  [[nodiscard]] std::string first_word() const { return name.substr(0, name.find(' ')); }

  static std::vector<std::string> names();

  /// From the arguments of atom_style.
  static AtomStyle named(std::string_view words);
};

/// The mass for a density of 1: the volume, but 1 for a point, whose density stands for its mass.
MOTE_INLINE double mass_per_density(const Vec3& half_axes) {
  return half_axes.x > 0 ? 4 * std::numbers::pi / 3 * half_axes.x * half_axes.y * half_axes.z : 1;
}
MOTE_INLINE double mass_per_density(double radius) { return mass_per_density({radius, radius, radius}); }

}  // namespace mote
