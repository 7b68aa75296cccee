#include <random>

#include "core/text.h"
#include "deck/variables.h"
#include "support/harness.h"

namespace mote::test {
namespace {

class NoSimulation final : public FormulaScope {
 public:
  double value_of(const Formula& term) override { fail("no {}", term.name); }
  std::optional<std::vector<double>> vector_of(const Formula& /*term*/) override { return std::nullopt; }
  std::string environment(const std::string& /*name*/) override { return {}; }
};

double value_of_formula(const std::string& text) {
  NoSimulation scope;
  Variables variables;
  variables.set_scope(scope);
  variables.define("two", {Variable::Style::index, {"2"}});
  variables.define("four", {Variable::Style::equal, {"v_two^2"}});
  variables.define("circle", {Variable::Style::equal, {"v_circle+1"}});
  return variables.evaluate(variables.parse(text));
}

/// A random formula with only the parentheses that LAMMPS's precedence needs, and its value.
struct RandomFormula {
  std::string text;
  double value;
  int precedence = 9;

  static RandomFormula make(std::mt19937& random, int depth) {
    if (depth == 0) {
      const double number = static_cast<double>(1 + random() % 40) / 8;
      return {fmt::format("{}", number), number};
    }
    const RandomFormula a = make(random, static_cast<int>(random() % depth));
    const RandomFormula b = make(random, depth - 1);
    const auto infix = [&](const char* symbol, int level, double result) {
      return RandomFormula{
          a.bound_at(level) + std::string(random() % 2, ' ') + symbol + b.bound_at(level + 1), result, level};
    };
    switch (random() % 9) {
      case 0: return infix("||", 1, a.value != 0 || b.value != 0);
      case 1: return infix("&&", 2, a.value != 0 && b.value != 0);
      case 2: return infix("!=", 3, a.value != b.value);
      case 3: return infix("<=", 4, a.value <= b.value);
      case 4: return infix("+", 5, a.value + b.value);
      case 5: return infix("-", 5, a.value - b.value);
      case 6: return b.value == 0 ? infix("*", 6, 0) : infix("/", 6, a.value / b.value);
      case 7: return {b.bound_at(7) + "^2", std::pow(b.value, 2), 7};
      default: return {"-" + b.bound_at(8), -b.value, 8};
    }
  }

  [[nodiscard]] std::string bound_at(int level) const { return precedence < level ? "(" + text + ")" : text; }
};

TEST_CASE("formulas have LAMMPS's precedence and functions") {
  const std::map<std::string, double> cases{{"2^3^2", 64},         {"-2^2", 4},
                                            {"2^-1", 0.5},         {"7%4*2", 6},
                                            {"!0+1", 2},           {"1|^1", 0},
                                            {"1<2==1", 1},         {"log(1000)", 3},
                                            {"ln(exp(1.5))", 1.5}, {"atan2(1,1)*4/PI", 1},
                                            {"round(-2.5)", -2},   {"1.e2+.5", 100.5},
                                            {"v_four+v_two", 6},   {"ternary(0,1/0,3)", 3},
                                            {"yes+off", 1}};
  for (const auto& [text, expected] : cases) {
    CAPTURE(text);
    CHECK_THAT(value_of_formula(text), WithinAbs(expected, 1e-15));
  }
}

TEST_CASE("random formulas have the value of their trees") {
  std::mt19937 random(10);
  for (int trial = 0; trial < 3000; ++trial) {
    const RandomFormula formula = RandomFormula::make(random, 5);
    CAPTURE(formula.text);
    REQUIRE(value_of_formula(formula.text) == formula.value);
  }
}

TEST_CASE("a bad formula is an error, never a NaN or a crash") {
  for (const std::string& bad : std::vector<std::string>{
           "", "1+", "(1", "1 2", "1/0", "sqrt(-1)", "ln(0)", "10^400", "sqrt(1,2)", "v_circle", "v_none",
           std::string(100'000, '('), std::string(100'000, '-') + "1"}) {
    CHECK_THROWS_AS(value_of_formula(bad), Error);
  }
  std::mt19937 random(11);
  const std::vector<std::string> pieces = split("1 0 .5 1e + - * / ^ % ( ) [ ] , ! < = && sqrt( v_two PI");
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string text;
    for (auto length = random() % 8; length > 0; --length) text += pieces[random() % pieces.size()];
    try {
      const double value = value_of_formula(text);
      REQUIRE(std::isfinite(value));
    } catch (const Error& error) {
      REQUIRE(std::string_view(error.what()).size() > 3);
    }
  }
}

}  // namespace
}  // namespace mote::test
