#include "quantity/column_formula.h"

#include <algorithm>

namespace mote {
namespace {

class ColumnFormula {
 public:
  ColumnFormula(const std::string& input, const std::vector<double>& values, Variables& variables)
      : input_(input), values_(values), variables_(variables) {}

  std::vector<double> of_variable(const std::string& name) {
    if (name == input_) return values_;
    if (!is_formula(name)) return repeated(variables_.number(name));
    std::vector<double> column;
    variables_.use_formula(name, [&](const Formula& formula) { column = of_term(formula); });
    return column;
  }

 private:
  static bool is_variable(const Formula& term) {
    return term.kind == Formula::Kind::name && term.name.starts_with("v_") && term.operands.empty();
  }
  bool is_formula(const std::string& name) { return variables_[name].style == Variable::Style::equal; }

  [[nodiscard]] std::vector<double> repeated(double value) const {
    std::vector<double> column(values_.size(), value);
    return column;
  }

  bool reads_input(const Formula& term) {
    if (!is_variable(term)) {
      return std::ranges::any_of(term.operands, [&](const Formula& operand) { return reads_input(operand); });
    }
    const std::string name = term.name.substr(2);
    bool reads = name == input_;
    if (!reads && is_formula(name)) {
      variables_.use_formula(name, [&](const Formula& formula) { reads = reads_input(formula); });
    }
    return reads;
  }

  std::vector<double> of_term(const Formula& term) {
    if (is_variable(term)) return of_variable(term.name.substr(2));
    if (term.kind != Formula::Kind::operation) {
      if (reads_input(term)) {
        fail(
            "{} cannot take v_{}, which differs from row to row; use it in arithmetic and math functions "
            "only",
            term.name, input_);
      }
      return repeated(variables_.evaluate(term));
    }
    std::array<std::vector<double>, 3> in;
    for (std::size_t k = 0; k < in.size(); ++k) {
      in[k] = k < term.operands.size() ? of_term(term.operands[k]) : repeated(0);
    }
    for (std::size_t row = 0; row < values_.size(); ++row) {
      in[0][row] = apply_keeping_errors(term.operation, in[0][row], in[1][row], in[2][row]);
    }
    return std::move(in[0]);
  }

  const std::string& input_;
  const std::vector<double>& values_;
  Variables& variables_;
};

}  // namespace

std::vector<double> evaluate_for_each(const std::string& variable, const std::string& input,
                                      const std::vector<double>& values, Variables& variables) {
  return ColumnFormula(input, values, variables).of_variable(variable);
}

}  // namespace mote
