#include "deck/formula.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "core/error.h"
#include "core/text.h"

namespace mote {
namespace {

struct Infix {
  std::string_view symbol;
  Operation operation;
  int precedence;
};

// Longer symbols stand before their prefixes.
constexpr std::array<Infix, 15> infix_operators{{
    {"||", Operation::logical_or, 1},
    {"|^", Operation::logical_xor, 1},
    {"&&", Operation::logical_and, 2},
    {"==", Operation::equal, 3},
    {"!=", Operation::not_equal, 3},
    {"<=", Operation::less_equal, 4},
    {">=", Operation::greater_equal, 4},
    {"<", Operation::less, 4},
    {">", Operation::greater, 4},
    {"+", Operation::add, 5},
    {"-", Operation::subtract, 5},
    {"*", Operation::multiply, 6},
    {"/", Operation::divide, 6},
    {"%", Operation::remainder, 6},
    {"^", Operation::power, 7},
}};

struct PureFunction {
  std::string_view name;
  Operation operation;
  std::size_t arity = 1;
};

constexpr std::array<PureFunction, 17> pure_functions{{
    {"sqrt", Operation::sqrt},
    {"exp", Operation::exp},
    {"ln", Operation::ln},
    {"log", Operation::log10},
    {"abs", Operation::abs},
    {"sign", Operation::sign},
    {"sin", Operation::sin},
    {"cos", Operation::cos},
    {"tan", Operation::tan},
    {"asin", Operation::asin},
    {"acos", Operation::acos},
    {"atan", Operation::atan},
    {"ceil", Operation::ceil},
    {"floor", Operation::floor},
    {"round", Operation::round},
    {"atan2", Operation::atan2, 2},
    {"ternary", Operation::ternary, 3},
}};

class FormulaParser {
 public:
  FormulaParser(std::string_view text, const Formula::InputOf& input_of)
      : text_(text), rest_(text), input_of_(input_of) {}

  Formula whole() {
    Formula formula = expression(1);
    if (!trimmed(rest_).empty()) expected("an operator");
    return formula;
  }

 private:
  Formula expression(int lowest_precedence) {
    Formula left = operand();
    while (true) {
      rest_ = trimmed(rest_);
      const auto* infix = std::ranges::find_if(
          infix_operators, [&](const Infix& candidate) { return rest_.starts_with(candidate.symbol); });
      if (infix == infix_operators.end() || infix->precedence < lowest_precedence) return left;
      rest_.remove_prefix(infix->symbol.size());
      Formula combined = operation(infix->operation, infix->symbol);
      attach(combined, std::move(left));
      attach(combined, expression(infix->precedence + 1));
      left = std::move(combined);
    }
  }

  Formula operand() {
    if (++nesting_ > Formula::deepest) too_deep();
    Formula result;
    if (accept('(')) {
      result = expression(1);
      require(')');
    } else if (accept('[')) {
      result.kind = Formula::Kind::list;
      read_arguments(result, FunctionInput::formulas, ']');
    } else if (accept('+')) {
      result = operand();
    } else if (const bool minus = accept('-'); minus || accept('!')) {
      result = minus ? operation(Operation::negate, "-") : operation(Operation::logical_not, "!");
      attach(result, operand());
    } else {
      result = !rest_.empty() && (is_digit(rest_[0]) || rest_[0] == '.') ? number() : named();
    }
    --nesting_;
    return result;
  }

  Formula number() {
    std::size_t end = std::min(rest_.find_first_not_of("0123456789."), rest_.size());
    if (end < rest_.size() && std::string_view("eEdD").find(rest_[end]) != std::string_view::npos) {
      const bool has_sign = rest_.substr(end + 1, 1) == "+" || rest_.substr(end + 1, 1) == "-";
      end = std::min(rest_.find_first_not_of("0123456789", end + (has_sign ? 2 : 1)), rest_.size());
    }
    const std::optional<double> value = to_real(rest_.substr(0, end));
    if (!value) expected("a finite number");
    Formula literal{.number = *value, .name = std::string(rest_.substr(0, end))};
    rest_.remove_prefix(end);
    return literal;
  }

  Formula named() {
    const std::string name(rest_.begin(), std::ranges::find_if_not(rest_, is_name_character));
    if (name.empty()) expected("a number, a name or '('");
    rest_.remove_prefix(name.size());
    if (accept('(')) return call(name);
    if (name == "PI") return {.number = std::numbers::pi};
    if (const std::optional<bool> truth = constant_truth(name)) return {.number = *truth ? 1.0 : 0.0};

    Formula reference{.kind = Formula::Kind::name, .name = name};
    while (accept('[')) {
      attach(reference, expression(1));
      require(']');
    }
    return reference;
  }

  static std::optional<bool> constant_truth(std::string_view name) {
    if (name == "on" || name == "true" || name == "yes") return true;
    if (name == "off" || name == "false" || name == "no") return false;
    return std::nullopt;
  }

  void read_arguments(Formula& parent, FunctionInput input, char closer) {
    do {
      attach(parent, input == FunctionInput::names ? word() : expression(1));
    } while (accept(','));
    require(closer);
  }

  Formula word() {
    const std::string_view text = rest_.substr(0, rest_.find_first_of(",)"));
    if (trimmed(text).empty()) expected("a name");
    rest_.remove_prefix(text.size());
    return {.kind = Formula::Kind::name, .name = std::string(trimmed(text))};
  }

  Formula call(const std::string& name) {
    Formula function{.kind = Formula::Kind::call,
                     .name = name,
                     .position = static_cast<std::size_t>(rest_.data() - text_.data())};
    const auto* pure = std::ranges::find(pure_functions, name, &PureFunction::name);
    const FunctionInput input = pure == pure_functions.end() ? input_of_(name) : FunctionInput::formulas;
    // Surplus arguments are read, so that the function can say how many it takes.
    if (input != FunctionInput::nothing || !accept(')')) read_arguments(function, input, ')');

    if (pure == pure_functions.end()) return function;
    function.require_arguments(pure->arity);
    function.kind = Formula::Kind::operation;
    function.operation = pure->operation;
    return function;
  }

  static Formula operation(Operation operation, std::string_view symbol) {
    return {.kind = Formula::Kind::operation, .operation = operation, .name = std::string(symbol)};
  }

  static void attach(Formula& parent, Formula operand) {
    parent.depth = std::max(parent.depth, operand.depth + 1);
    if (parent.depth > Formula::deepest) too_deep();
    parent.operands.push_back(std::move(operand));
  }

  bool accept(char symbol) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void require(char symbol) {
    if (!accept(symbol)) expected(fmt::format("'{}'", symbol));
  }

  static std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 80;
    return text.size() <= longest ? std::string(text) : std::string(text.substr(0, longest)) + "...";
  }

  [[noreturn]] void expected(std::string_view what) const {
    if (trimmed(rest_).empty()) fail("the formula '{}' ends where {} should follow", excerpt(text_), what);
    fail("the formula '{}' needs {} at '{}'", excerpt(text_), what, excerpt(trimmed(rest_)));
  }

  [[noreturn]] static void too_deep() {
    fail("the formula is nested more than {} deep; split it among several variables", Formula::deepest);
  }

  std::string_view text_;
  std::string_view rest_;
  const Formula::InputOf& input_of_;
  int nesting_ = 0;
};

}  // namespace

Formula Formula::parse(std::string_view text, const InputOf& input_of) {
  return FormulaParser(text, input_of).whole();
}

void Formula::require_arguments(std::size_t count) const {
  if (operands.size() != count) fail("{}() takes {} argument(s), not {}", name, count, operands.size());
}

Operation operation_named(std::string_view symbol) {
  const auto* infix = std::ranges::find(infix_operators, symbol, &Infix::symbol);
  if (infix == infix_operators.end()) fail("'{}' is no operator; use <, <=, >, >=, == or !=", symbol);
  return infix->operation;
}

double checked_result(const Formula& operation, double a, double b, double c) {
  const double result = apply(operation.operation, a, b, c);
  if (std::isfinite(result)) return result;
  const bool divides =
      operation.operation == Operation::divide || operation.operation == Operation::remainder;
  if (divides && b == 0) {
    throw DomainError(fmt::format("the formula divides by zero; check the value after '{}'", operation.name));
  }
  const std::string term = !is_name(operation.name) ? fmt::format("{:g} {} {:g}", a, operation.name, b)
                                                    : fmt::format("{}({:g})", operation.name, a);
  throw DomainError(fmt::format("{} has no finite value; keep the formula inside its domain", term));
}

}  // namespace mote
