#include "deck/variables.h"

#include <array>

#include "core/scoped_value.h"
#include "core/text.h"

namespace mote {
namespace {

/// An error that already names the variable it arose in.
class VariableError : public Error {
 public:
  using Error::Error;
};

}  // namespace

void Variables::define_index(const std::string& name, std::vector<std::string> values) {
  variables_.try_emplace(name, Variable{Style::index, std::move(values)});
}

void Variables::define_equal(const std::string& name, std::string formula, const Location& where) {
  if (variables_.contains(name) && find(name).style != Style::equal) {
    fail("variable {} already exists with another style; choose another name", name);
  }
  variables_[name] = {Style::equal, {std::move(formula)}, where};
}

Variables::Variable& Variables::find(const std::string& name) {
  if (const auto found = variables_.find(name); found != variables_.end()) return found->second;
  std::vector<std::string> names;
  for (const auto& [known, variable] : variables_) names.push_back(known);
  fail("there is no variable '{}'; {}", name,
       suggestion(name, names, "define it with the variable command or with -var"));
}

std::string Variables::text(const std::string& name) {
  const Variable& variable = find(name);
  return variable.style == Style::equal ? fmt::format("{:.15g}", number(name)) : variable.values.front();
}

double Variables::number(const std::string& name) {
  Variable& variable = find(name);
  if (variable.style == Style::equal) return evaluate_definition(name, variable);
  const std::optional<double> value = to_real(variable.values.front());
  if (!value) fail("variable {} is '{}', but a number is needed here", name, variable.values.front());
  return *value;
}

double Variables::evaluate_definition(const std::string& name, Variable& variable) {
  if (variable.in_use) fail("variable {0} depends on itself; write ${{{0}}} to use its old value", name);
  const ScopedValue in_use(variable.in_use, true);
  try {
    if (!variable.formula) variable.formula = Formula::parse(variable.values.front());
    return evaluate(*variable.formula);
  } catch (const VariableError&) {
    throw;
  } catch (const Error& error) {
    throw VariableError(
        fmt::format("in variable {} ({}): {}", name, variable.defined_at.name(), error.what()));
  }
}

double Variables::evaluate(const Formula& formula) {
  if (formula.kind == Formula::Kind::number) return formula.number;
  const ScopedValue nesting(nesting_, nesting_ + 1);
  if (nesting_ > 2 * Formula::deepest) fail("variables refer to each other too deeply; flatten the chain");

  if (formula.kind != Formula::Kind::operation) {
    const bool is_variable = formula.kind == Formula::Kind::name && formula.name.starts_with("v_");
    if (!is_variable) return scope_->value_of(formula);
    if (!formula.operands.empty()) fail("{} is a single number; remove the index", formula.name);
    return number(formula.name.substr(2));
  }
  if (formula.operation == Operation::ternary) {
    return evaluate(formula.operands[evaluate(formula.operands[0]) != 0 ? 1 : 2]);
  }
  std::array<double, 2> values{};
  for (std::size_t k = 0; k < formula.operands.size(); ++k) values.at(k) = evaluate(formula.operands[k]);
  return checked_result(formula, values[0], values[1], 0);
}

Substitutes Variables::substitutes() {
  return {[this](const std::string& name) { return text(name); },
          [this](std::string_view formula) { return evaluate(Formula::parse(formula)); }};
}

}  // namespace mote
