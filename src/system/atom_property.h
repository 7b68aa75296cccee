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
  [[nodiscard]] bool is_force_or_torque() const { return kind_ == Kind::force || field_ == "torque"; }

  /// One value for each owned atom.
  void fill(System& system, const Rows<double>& values) const;
  [[nodiscard]] std::vector<double> on_host(System& system) const;

  /// For an integer property: with all the digits that a double may lack.
  [[nodiscard]] std::vector<std::int64_t> integers_on_host(System& system) const;

  /// The field of the atom or molecule IDs; null for any other property.
  [[nodiscard]] const Field<AtomId>* identifiers(const System& system) const;

  /// Why an atom cannot have this value, to follow "atom N"; empty if it can.
  [[nodiscard]] std::string objection_to(double value, const System& system) const;

  /// Sets the property of some atoms, on the host. It fails on this rank alone if there is an objection.
  void store(System& system, std::span<const int> rows, std::span<const double> values) const;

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
    force,
    custom,
    rotational  ///< of spheres, ellipsoids and dipoles
  };

 private:
  AtomProperty(Kind kind, int axis, std::string field = {}, double factor = 1)
      : kind_(kind), axis_(axis), field_(std::move(field)), factor_(factor) {}

  Kind kind_;
  int axis_;
  std::string field_;  // of fix property/atom, or a rotational one
  double factor_;      // the property over what the field holds
};

}  // namespace mote
