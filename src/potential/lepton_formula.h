// Formulas in the syntax of the Lepton library, which differs from that of the deck's variables.
#pragma once

#include "force/formula_variables.h"
#include "potential/lepton_machine.h"

namespace mote {

/// Without blanks and quotes, which mean nothing. Fails unless it is a formula of `argument`.
std::string checked_lepton_text(std::string text, std::string_view argument);

/// The names that it has after v_.
std::set<std::string> variables_in_lepton(std::string_view text);

/// A formula with the present values of its variables, ready for run_lepton().
class LeptonProgram {
 public:
  LeptonProgram(std::string text, std::string_view argument, const VariableValues& values);

  [[nodiscard]] const std::vector<LeptonStep>& steps() const { return steps_; }
  [[nodiscard]] Sloped<double> at(double x) const { return run_lepton(address_of(steps_.data()), x); }

  /// Fails with this remedy unless the formula is finite at x.
  void require_finite_at(double x, std::string_view remedy) const;

  /// Subtracts its value at x from now on, which must be finite.
  void shift_to_zero_at(double x, std::string_view remedy);

 private:
  std::string text_;
  std::string_view argument_;
  std::vector<LeptonStep> steps_;
};

}  // namespace mote
