#include "potential/lepton_formula.h"

#include "core/scoped_value.h"

namespace mote {
namespace {

/// A formula's operations, each after its inputs. What does not depend on the argument is a constant.
struct LeptonGraph {
  struct Node {
    LeptonOp op = LeptonOp::end;  ///< `end` for a name that stands for no number
    std::array<int, 3> inputs{};
    double number = 0;
    std::string name = {};

    [[nodiscard]] bool is_operation() const { return op != LeptonOp::end && op != LeptonOp::constant; }
  };

  std::vector<Node> nodes;

  int add(Node node) {
    nodes.push_back(std::move(node));
    return static_cast<int>(nodes.size()) - 1;
  }

  int constant(double number) { return add({LeptonOp::constant, {}, number}); }

  /// The last input fills the places that the operation does not read.
  int operation(LeptonOp op, std::vector<int> inputs) {
    inputs.resize(3, inputs.back());
    const auto is_constant = [&](int k) { return nodes[k].op == LeptonOp::constant; };
    const auto value = [&](int place) { return Sloped<double>{nodes[inputs[place]].number, 0}; };
    if (std::ranges::all_of(inputs, is_constant)) {
      return constant(lepton_operation(op, value(0), value(1), value(2)).value);
    }
    const double second = value(1).value;
    if (op == LeptonOp::power && is_constant(inputs[1]) && second == floor(second) &&
        std::abs(second) <= 64) {
      op = LeptonOp::whole_power;
    }
    return add({op, {inputs[0], inputs[1], inputs[2]}});
  }

  /// For each node, the last one that reads it on the way to `result`; -1 if none does.
  [[nodiscard]] std::vector<int> last_readers(int result) const {
    std::vector<int> readers(nodes.size(), -1);
    readers[result] = static_cast<int>(nodes.size());
    for (int k = result; k >= 0; --k) {
      if (readers[k] < 0 || !nodes[k].is_operation()) continue;
      for (const int input : nodes[k].inputs) readers[input] = std::max(readers[input], k);
    }
    return readers;
  }
};

struct LeptonFunction {
  LeptonOp op;
  std::size_t arguments = 1;
  int exponent = 1;  ///< to which the operation's result is raised
};

const std::map<std::string, LeptonFunction>& lepton_functions() {
  using enum LeptonOp;
  // The operation `end` stands for the argument itself.
  static const std::map<std::string, LeptonFunction> functions{
      {"sqrt", {sqrt}},      {"exp", {exp}},          {"log", {log}},        {"sin", {sin}},
      {"cos", {cos}},        {"tan", {tan}},          {"sec", {cos, 1, -1}}, {"csc", {sin, 1, -1}},
      {"cot", {tan, 1, -1}}, {"asin", {asin}},        {"acos", {acos}},      {"atan", {atan}},
      {"atan2", {atan2, 2}}, {"sinh", {sinh}},        {"cosh", {cosh}},      {"tanh", {tanh}},
      {"erf", {erf}},        {"erfc", {erfc}},        {"step", {step}},      {"delta", {delta}},
      {"abs", {abs}},        {"floor", {floor}},      {"ceil", {ceil}},      {"min", {min, 2}},
      {"max", {max, 2}},     {"select", {select, 3}}, {"pow", {power, 2}},   {"square", {end, 1, 2}},
      {"cube", {end, 1, 3}}, {"recip", {end, 1, -1}}};
  return functions;
}

/// Reads the definitions from last to first, since each may use those behind it, and then the expression.
class LeptonParser {
 public:
  LeptonParser(std::string_view text, std::string_view argument, const VariableValues& values)
      : text_(text), argument_(argument) {
    known_[std::string(argument)] = graph_.add({});
    for (const auto& [name, value] : values) known_["v_" + name] = graph_.constant(value);
    for (std::size_t mark = 0; (mark = text.rfind(';')) != std::string_view::npos;
         text = text.substr(0, mark)) {
      if (mark + 1 < text.size()) define(text.substr(mark + 1));
    }
    result_ = whole(text);
    readers_ = graph_.last_readers(result_);
  }

  void check_names() const {
    for (std::size_t k = 0; k < readers_.size(); ++k) {
      const std::string& name = graph_.nodes[k].name;
      if (readers_[k] < 0 || name.empty()) continue;
      refuse(
          fmt::format("uses '{0}', which is not its argument {1}; define it after its use, as in '; "
                      "{0}=1.0', or write v_{0} for a variable",
                      name, argument_));
    }
  }

  /// Constants are loaded just before they are read, so that they hold no register for long.
  [[nodiscard]] std::vector<LeptonStep> steps() const {
    constexpr int first_free = 4;
    std::vector<LeptonStep> all;
    std::vector<std::uint8_t> register_of(graph_.nodes.size());
    const auto step_for = [&](LeptonOp op, const std::array<int, 3>& inputs) {
      LeptonStep step{op};
      for (int place = 0; place < 3; ++place) {
        const LeptonGraph::Node& input = graph_.nodes[inputs[place]];
        if (input.op == LeptonOp::constant && (place == 0 || inputs[place] != inputs[place - 1])) {
          if (!std::isfinite(input.number)) {
            refuse(
                "has a constant part that is not finite; look for a division by 0, or the root or logarithm "
                "of a negative number");
          }
          register_of[inputs[place]] = 1 + place;
          all.push_back({LeptonOp::constant, register_of[inputs[place]], {}, input.number});
        }
        step.inputs[place] = register_of[inputs[place]];
      }
      return step;
    };
    std::array<int, LeptonStep::registers> held_until{};
    for (int k = 0; k <= result_; ++k) {
      if (readers_[k] < 0 || !graph_.nodes[k].is_operation()) continue;
      LeptonStep step = step_for(graph_.nodes[k].op, graph_.nodes[k].inputs);
      auto* const spare = std::find_if(held_until.begin() + first_free, held_until.end(),
                                       [&](int last) { return last <= k; });
      if (spare == held_until.end())
        refuse("holds too many values at once; use fewer definitions, or a table");
      *spare = readers_[k];
      step.target = register_of[k] = spare - held_until.begin();
      all.push_back(step);
    }
    all.push_back(step_for(LeptonOp::end, {result_, result_, result_}));
    return all;
  }

 private:
  [[noreturn]] void refuse(std::string_view problem) const { fail("the formula '{}' {}", text_, problem); }

  [[noreturn]] void refuse_lack_of(std::string_view wanted) const {
    refuse(fmt::format("needs {} {}", wanted,
                       rest_.empty() ? "at the end of an expression" : fmt::format("before '{}'", rest_)));
  }

  bool take(char symbol) {
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string take_while(bool (*belongs)(char)) {
    const std::string word(rest_.begin(), std::ranges::find_if_not(rest_, belongs));
    rest_.remove_prefix(word.size());
    return word;
  }

  void define(std::string_view definition) {
    rest_ = definition;
    const std::string name = take_while(is_name_character);
    if (name.empty() || !take('=')) {
      refuse(
          fmt::format("has '{}' after a semicolon; write a definition there, as in 'sigma=1.0'", definition));
    }
    const int node = whole(rest_);
    known_[name] = node;
  }

  int whole(std::string_view expression) {
    rest_ = expression;
    const int node = sum();
    if (!rest_.empty()) refuse_lack_of("one of + - * / ^");
    return node;
  }

  int sum() { return chain(&LeptonParser::product, {'+', LeptonOp::add}, {'-', LeptonOp::subtract}); }
  int product() { return chain(&LeptonParser::factor, {'*', LeptonOp::multiply}, {'/', LeptonOp::divide}); }

  int chain(int (LeptonParser::*operand)(), std::pair<char, LeptonOp> one, std::pair<char, LeptonOp> other) {
    int node = (this->*operand)();
    for (bool is_one = false; (is_one = take(one.first)) || take(other.first);) {
      node = graph_.operation(is_one ? one.second : other.second, {node, (this->*operand)()});
    }
    return node;
  }

  /// A power binds more tightly than a sign, and from the right.
  int factor() {
    constexpr int deepest = 200;
    const ScopedValue deeper(depth_, depth_ + 1);
    if (depth_ > deepest) refuse("is nested too deeply; name its parts in definitions");
    if (take('+')) return factor();
    if (take('-')) return graph_.operation(LeptonOp::multiply, {graph_.constant(-1), factor()});
    const int base = operand();
    return take('^') ? graph_.operation(LeptonOp::power, {base, factor()}) : base;
  }

  int operand() {
    if (take('(')) {
      const int node = sum();
      if (!take(')')) refuse_lack_of("a ')'");
      return node;
    }
    if (!rest_.empty() && (is_digit(rest_[0]) || rest_[0] == '.')) return number();
    const std::string name = take_while(is_name_character);
    if (name.empty()) refuse_lack_of("a number, a name or a '('");
    if (take('(')) return call(name);
    const auto found = known_.find(name);
    return found != known_.end() ? found->second : graph_.add({.name = name});
  }

  int number() {
    std::string word = take_while([](char c) { return is_digit(c) || c == '.'; });
    if (take('e') || take('E')) {
      word += take('+') || !take('-') ? "e" : "e-";
      word += take_while(is_digit);
    }
    const std::optional<double> value = to_real(word);
    if (!value)
      refuse(fmt::format("has '{}', which is no finite number; write it like 2, 0.5 or 1.2e-3", word));
    return graph_.constant(*value);
  }

  int call(const std::string& name) {
    const auto found = lepton_functions().find(name);
    if (found == lepton_functions().end()) {
      std::vector<std::string> names;
      for (const auto& [known, function] : lepton_functions()) names.push_back(known);
      refuse(fmt::format("calls '{}', which is no function in mote; {}", name, suggestion(name, names)));
    }
    const auto& [op, count, exponent] = found->second;
    std::vector<int> arguments{sum()};
    while (take(',')) arguments.push_back(sum());
    if (!take(')')) refuse_lack_of("a ')'");
    if (arguments.size() != count) {
      refuse(fmt::format("gives {}() {} arguments; give it {}", name, arguments.size(), count));
    }
    const int node = op == LeptonOp::end ? arguments[0] : graph_.operation(op, arguments);
    return exponent == 1 ? node : graph_.operation(LeptonOp::power, {node, graph_.constant(exponent)});
  }

  std::string_view text_;
  std::string_view argument_;
  std::string_view rest_;
  int depth_ = 0;
  std::map<std::string, int> known_;
  LeptonGraph graph_;
  int result_ = 0;
  std::vector<int> readers_;
};

}  // namespace

std::string checked_lepton_text(std::string text, std::string_view argument) {
  std::erase_if(text, [](char c) { return is_space(c) || c == '"' || c == '\''; });
  VariableValues placeholders;
  for (const std::string& name : variables_in_lepton(text)) placeholders[name] = 1;
  const LeptonParser parser(text, argument, placeholders);
  parser.check_names();
  if (placeholders.empty()) static_cast<void>(parser.steps());
  return text;
}

std::set<std::string> variables_in_lepton(std::string_view text) {
  std::set<std::string> names;
  for (std::size_t at = 0; (at = text.find("v_", at)) != std::string_view::npos; ++at) {
    if (at > 0 && is_name_character(text[at - 1])) continue;
    const std::string_view rest = text.substr(at + 2);
    names.emplace(rest.begin(), std::ranges::find_if_not(rest, is_name_character));
  }
  return names;
}

LeptonProgram::LeptonProgram(std::string text, std::string_view argument, const VariableValues& values)
    : text_(std::move(text)), argument_(argument) {
  const LeptonParser parser(text_, argument, values);
  parser.check_names();
  steps_ = parser.steps();
}

void LeptonProgram::require_finite_at(double x, std::string_view remedy) const {
  if (std::isfinite(at(x).value)) return;
  fail("the formula '{}' is not finite at {} = {:g}; correct it, or {}", text_, argument_, x, remedy);
}

void LeptonProgram::shift_to_zero_at(double x, std::string_view remedy) {
  require_finite_at(x, remedy);
  steps_.back().number += at(x).value;
}

}  // namespace mote
