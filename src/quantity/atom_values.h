#pragma once

#include "quantity/quantities.h"
#include "system/atom_property.h"

namespace mote {

/// One number for each atom: a property such as vx, a column of a per-atom compute, or an atom-style
/// variable.
class AtomValue {
 public:
  /// Fails if the name means nothing here.
  AtomValue(std::string name, Quantities& quantities);

  /// The values of c_ID[*] spelt out, and the others as they are.
  static std::vector<AtomValue> all_of(Words names, Quantities& quantities);

  /// Whether a name stands for one value an atom, and not for a global one.
  static bool is_per_atom(const std::string& name, Quantities& quantities);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_integer() const { return rank_ || (property_ && property_->is_integer()); }

  /// Whether it is the atom or the molecule ID. As doubles, those of 2^53 and more are refused.
  [[nodiscard]] bool is_identifier() const {
    return property_ && property_->identifiers(quantities_->system());
  }

  /// For such a value, one for each owned atom.
  [[nodiscard]] std::vector<AtomId> identifiers() const {
    return property_->integers_on_host(quantities_->system());
  }

  /// Lets evaluate() round large IDs, for a caller that also takes identifiers().
  void allow_rounding() { may_round_ = true; }

  /// Fails if what it refers to has gone.
  void check() const;

  /// Fills `values` with one for each owned atom; they need to be finite only for the atoms of `group`. All
  /// ranks must ask together. Between runs this may move atoms to other rows and ranks, so take rows only
  /// afterwards.
  Rows<const double> evaluate(Buffer<double>& values, GroupMask group) const;

  /// Does now whatever evaluating it would do to the rows.
  void settle_rows() const;

  /// The rows of a group for which it is not 0.
  [[nodiscard]] std::vector<int> rows_where_true(GroupMask group) const;

 private:
  [[nodiscard]] bool is_reference() const { return !property_ && !rank_; }
  void fill(const Rows<double>& values) const;

  std::string name_;
  Quantities* quantities_;
  std::optional<AtomProperty> property_;
  std::optional<int> rank_;  // for proc and procp1
  Reference reference_;
  bool may_round_ = false;
};

/// Several values, evaluated for the same rows.
class AtomColumns {
 public:
  AtomColumns(std::span<const AtomValue> values, GroupMask group);

  [[nodiscard]] const Buffer<double>& operator[](std::size_t column) const { return columns_[column]; }

 private:
  std::vector<Buffer<double>> columns_;
};

}  // namespace mote
