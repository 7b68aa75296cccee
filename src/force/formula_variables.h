#pragma once

#include <set>

#include "deck/variables.h"
#include "force/term.h"

namespace mote {

using VariableValues = std::map<std::string, double>;

/// A pair or bonded style whose formulas may refer to variables of the deck.
class VariableReader {
 public:
  virtual ~VariableReader() = default;

  [[nodiscard]] virtual std::set<std::string> variables_read() const = 0;

  /// It is given these before it is prepared.
  VariableValues variable_values;
};

/// Fails if one of the variables does not exist, or is no number.
VariableValues values_of(const std::set<std::string>& names, Variables& variables);

/// A term without forces, which has the others prepared again whenever a variable that they read has changed.
class FormulaVariables final : public ForceTerm {
 public:
  explicit FormulaVariables(const TermContext& context) : forces_(context.forces) {}
  static FormulaVariables& of(const ForceField& forces);

  void read_from(Variables& variables) { variables_ = &variables; }

  /// A run may start with other values than the last one ended with, though no command stands between them.
  [[nodiscard]] bool are_current() const { return values_ == values_of(names(), *variables_); }

  void keep_definition(State& state) override;
  void choose() override { values_ = values_of(names(), *variables_); }
  void keep_choices(State& state) override;
  void prepare(ListDemand& demand) override;
  bool adapt() override;
  [[nodiscard]] bool acts() const override { return false; }
  Tally add_forces(const ForcePass& /*pass*/) override { return {}; }

 private:
  [[nodiscard]] std::vector<VariableReader*> readers() const;
  [[nodiscard]] std::set<std::string> names() const;

  ForceField& forces_;
  Variables* variables_ = nullptr;
  VariableValues values_;
};

}  // namespace mote
