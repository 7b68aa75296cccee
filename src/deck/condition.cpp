#include "deck/condition.h"

#include <array>

#include "core/error.h"
#include "core/scoped_value.h"
#include "core/text.h"
#include "deck/formula.h"

namespace mote {
namespace {

class ConditionParser {
 public:
  explicit ConditionParser(std::string_view text) : text_(text), rest_(text) {}

  bool whole() {
    const Value value = expression(0);
    if (!trimmed(rest_).empty()) {
      refuse(fmt::format("has '{}' where a comparison, && or || should stand", trimmed(rest_).substr(0, 40)));
    }
    return number_of(value) != 0;
  }

 private:
  struct Value {
    std::optional<double> number;
    std::string_view word;
  };

  Value expression(std::size_t level) {
    // From the loosest to the tightest.
    constexpr std::array<std::array<std::string_view, 4>, 4> levels{
        {{"||", "|^"}, {"&&"}, {"==", "!="}, {"<=", ">=", "<", ">"}}};
    if (level == levels.size()) return operand();
    Value left = expression(level + 1);
    for (std::size_t k = 0; k < levels[level].size() && !levels[level][k].empty();) {
      const std::string_view symbol = levels[level][k++];
      if (!accept(symbol)) continue;
      left = combined(symbol, left, expression(level + 1));
      k = 0;
    }
    return left;
  }

  Value operand() {
    const ScopedValue nesting(nesting_, nesting_ + 1);
    if (nesting_ > Formula::deepest) refuse("is nested too deeply");
    if (accept("!")) return {number_of(operand()) == 0 ? 1 : 0, {}};
    if (accept("(")) {
      const Value inside = expression(0);
      if (!accept(")")) refuse("lacks a ')'");
      return inside;
    }
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t\n()<>=!&|"));
    if (word.empty()) refuse("lacks a number or a word; a variable in it may be empty");
    rest_.remove_prefix(word.size());
    return {to_real(word), word};
  }

  [[nodiscard]] Value combined(std::string_view symbol, const Value& a, const Value& b) const {
    const bool compares_words = (symbol == "==" || symbol == "!=") && (!a.number || !b.number);
    if (!compares_words) return {apply(operation_named(symbol), number_of(a), number_of(b), 0), {}};
    for (const Value& value : {a, b}) {
      // 'v_a == 1' and '1+1 == 2' would be quietly false as words.
      const bool looks_like_formula =
          value.word.starts_with("v_") || value.word.find_first_of("+*/%^") != std::string_view::npos;
      if ((a.number || b.number) && looks_like_formula) static_cast<void>(number_of(value));
    }
    return {(a.word == b.word) == (symbol == "==") ? 1 : 0, {}};
  }

  [[nodiscard]] double number_of(const Value& value) const {
    if (!value.number) {
      refuse(fmt::format("uses the word '{0}' as a number; to evaluate it, write $({0})",
                         value.word.substr(0, 40)));
    }
    return *value.number;
  }

  bool accept(std::string_view symbol) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    fail("the condition '{}' {}", text_.substr(0, 200), problem);
  }

  std::string_view text_;
  std::string_view rest_;
  int nesting_ = 0;
};

}  // namespace

bool is_true(std::string_view condition) { return ConditionParser(condition).whole(); }

}  // namespace mote
