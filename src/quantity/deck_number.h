#pragma once

#include "quantity/atom_formula.h"
#include "quantity/atom_values.h"

namespace mote {

/// An argument that may be a number, v_name, or NULL.
class DeckNumber {
 public:
  DeckNumber(const std::string& word, Quantities& quantities, double unit = 1);

  [[nodiscard]] bool is_null() const { return !constant_ && !variable_; }
  [[nodiscard]] bool is_variable() const { return variable_.has_value(); }
  [[nodiscard]] bool varies_by_atom() const { return variable_ && quantities_->has_per_atom(*variable_); }
  [[nodiscard]] bool is_zero() const { return !variable_ && constant_.value_or(0) == 0; }

  /// Fails unless the variable exists and has that shape.
  void check(Quantities::Shape shape) const;

  /// For a number that the deck's line alone would not give again.
  void keep(State& state) { state("", constant_); }

  /// NULL counts as 0.
  [[nodiscard]] double value() const;

  /// For a variable of style atom too. The result lasts until the next call.
  AtomNumbers for_atoms(GroupMask group);

  /// As it is now, for points where there are no atoms. The unit is not applied.
  [[nodiscard]] PlaceFormula for_places() const;

  /// See AtomValue::evaluate(). Between runs, call this for all numbers before for_atoms() of any.
  void settle_rows() const;

 private:
  Quantities* quantities_;
  double unit_;
  std::optional<double> constant_;
  std::optional<Reference> variable_;
  Buffer<double> values_;
};

/// Three of them: the components of a vector.
class DeckVector {
 public:
  /// From the arguments whose names are `prefix` with x, y and z.
  DeckVector(const Arguments& arguments, std::string_view prefix, Quantities& quantities,
             const Vec3& unit = {1, 1, 1});

  struct OfAtoms {
    std::array<AtomNumbers, 3> components;
    MOTE_INLINE Vec3 operator[](int i) const {
      return {components[0][i], components[1][i], components[2][i]};
    }
  };

  [[nodiscard]] const DeckNumber& operator[](int axis) const { return components_[axis]; }
  [[nodiscard]] bool is_variable() const {
    return std::ranges::any_of(components_, &DeckNumber::is_variable);
  }

  /// 1 along each axis that is not NULL.
  [[nodiscard]] Vec3 given_axes() const;

  void check(Quantities::Shape shape) const;
  [[nodiscard]] Vec3 value() const {
    return {components_[0].value(), components_[1].value(), components_[2].value()};
  }
  OfAtoms for_atoms(GroupMask group);
  std::vector<Vec3> on_host(GroupMask group);

 private:
  const Particles& atoms_;
  std::vector<DeckNumber> components_;
};

/// A thermostat's Tstart and Tstop: a ramp over the run, or a variable.
class TargetTemperature {
 public:
  static Parameter start_parameter() { return arg::real("Tstart").at_least(0).or_variable(); }
  static Parameter stop_parameter() { return arg::real("Tstop").at_least(0).or_variable(); }

  /// For a syntax that has those two.
  TargetTemperature(const Arguments& arguments, Quantities& quantities)
      : TargetTemperature(arguments["Tstart"].word(), arguments["Tstop"].word(), quantities) {}

  TargetTemperature(const std::string& start, const std::string& stop, Quantities& quantities);

  TargetTemperature(const std::string& value, Quantities& quantities)
      : TargetTemperature(value, value, quantities) {}

  void check(Quantities::Shape shape = Quantities::Shape::scalar) const { start_.check(shape); }
  [[nodiscard]] double value() const;
  [[nodiscard]] bool is_zero() const { return start_.is_zero() && stop_.is_zero(); }
  [[nodiscard]] bool varies_by_atom() const { return start_.varies_by_atom(); }

  /// It is up to the caller to refuse an atom's negative value.
  AtomNumbers for_atoms(GroupMask group) {
    return varies_by_atom() ? start_.for_atoms(group) : AtomNumbers{value()};
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  const Clock& clock_;
  DeckNumber start_;
  DeckNumber stop_;
  std::string text_;
};

}  // namespace mote
