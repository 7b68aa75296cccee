#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "deck/formula.h"
#include "deck/tokens.h"

namespace mote {

/// What a formula needs from the simulation: thermo keywords, computes, fixes and functions of atoms.
class FormulaScope {
 public:
  virtual ~FormulaScope() = default;

  /// The value of a name or a call. All ranks ask together.
  virtual double value_of(const Formula& term) = 0;
};

/// The deck's variables, and the evaluation of formulas. They outlive `clear`.
class Variables {
 public:
  /// Formulas are evaluated in this scope until another is set.
  void set_scope(FormulaScope& scope) { scope_ = &scope; }

  /// Does nothing if the variable exists, which lets the command line override a deck.
  void define_index(const std::string& name, std::vector<std::string> values);

  /// The formula is parsed on first use, as in LAMMPS, so one that is never used cannot stop a deck.
  void define_equal(const std::string& name, std::string formula, const Location& where);

  /// Fails unless the variable exists.
  void require(const std::string& name) { find(name); }

  std::string text(const std::string& name);
  double number(const std::string& name);
  double evaluate(const Formula& formula);

  Substitutes substitutes();

 private:
  enum class Style { index, equal };

  struct Variable {
    Style style = Style::index;
    std::vector<std::string> values;
    Location defined_at = {};
    std::optional<Formula> formula = {};
    bool in_use = false;
  };

  Variable& find(const std::string& name);
  double evaluate_definition(const std::string& name, Variable& variable);

  std::map<std::string, Variable> variables_;
  FormulaScope* scope_ = nullptr;
  int nesting_ = 0;
};

}  // namespace mote
