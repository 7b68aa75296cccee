#pragma once

#include <optional>
#include <string>
#include <vector>

#include "system/system.h"

namespace mote {

/// A number that every atom has, by its name in dumps: id, type, x, xu, vx, q and so on.
class AtomProperty {
 public:
  /// Fails if the name is known but the atom style lacks it.
  static std::optional<AtomProperty> named(std::string_view name, const System& system);
  static std::vector<std::string> names();

  [[nodiscard]] bool is_integer() const;

  /// One value for each owned atom.
  void fill(System& system, const Rows<double>& values) const;

  enum class Kind {
    id,
    molecule,
    type,
    image,
    mass,
    charge,
    position,
    scaled,
    unwrapped,
    scaled_unwrapped,
    velocity,
    force
  };

 private:
  AtomProperty(Kind kind, int axis) : kind_(kind), axis_(axis) {}

  Kind kind_;
  int axis_;
};

}  // namespace mote
