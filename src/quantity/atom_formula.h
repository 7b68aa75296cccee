#pragma once

#include "quantity/quantities.h"
#include "system/place_formula.h"

namespace mote {

/// A number for each atom, as kernels see it.
struct AtomNumbers {
  double common = 0;
  const double* each = nullptr;

  MOTE_INLINE double operator[](int i) const { return each ? each[i] : common; }
};

/// Evaluates atom-style formulas. What is the same for all atoms is computed once, on the host; each
/// remaining operation is a kernel over all atoms.
class AtomFormula {
 public:
  explicit AtomFormula(Quantities& quantities)
      : quantities_(quantities), variables_(quantities.variables()), system_(quantities.system()) {}

  /// A variable as it is now, for points where there are no atoms.
  PlaceFormula frozen(const Reference& variable);

  /// For a variable, or a per-atom compute or fix.
  void fill(const Reference& reference, const Rows<double>& values);

  /// After a deck's change, the first question about energies builds the lists, which moves atoms to other
  /// rows. If the reference may ask one, this evaluates its global parts and computes first.
  void settle_rows_for(const Reference& reference);

  /// The value of one atom, on all ranks, for x[ID] and its like.
  double value_of_atom(const Formula& term);

  /// Whether a name with one index, in a formula of single numbers, picks an atom.
  [[nodiscard]] bool picks_atom(const Formula& term) const;

 private:
  /// One number for all atoms, or one for each.
  struct Operand {
    double number = 0;
    std::optional<Buffer<double>> column;

    [[nodiscard]] AtomNumbers numbers() const { return {number, column ? column->data() : nullptr}; }
  };

  [[nodiscard]] int count() const { return system_.particles.count(); }
  void freeze(const Reference& reference, bool is_in_branch, PlaceFormula& result);
  void freeze(const Formula& term, bool is_in_branch, PlaceFormula& result);
  [[nodiscard]] bool varies_by_atom(const Formula& term) const;
  [[nodiscard]] std::optional<Reference> per_atom_reference(const Formula& term) const;
  void settle_rows_for(const Formula& term);
  void fill(const Formula& term, const Rows<double>& values);
  void fill_operation(const Formula& term, const Rows<double>& values);
  void fill_choice(const Formula& term, const Rows<double>& values);
  void fill_call(const Formula& term, const Rows<double>& values);
  Operand operand(const Formula& term);
  Operand branch(const Formula& term);

  /// The branch of a ternary() whose condition is the same for all atoms; null for any other term.
  const Formula* common_branch(const Formula& term);
  AtomId id_in(const Formula& term);

  Quantities& quantities_;
  Variables& variables_;
  System& system_;
};

}  // namespace mote
