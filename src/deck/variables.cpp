#include "deck/variables.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "core/checksum.h"
#include "core/printf_format.h"
#include "core/scoped_value.h"
#include "core/text.h"

namespace mote {
namespace {

/// An error that already names the variable it arose in.
template <class Kind>
class InVariable : public Kind {
 public:
  using Kind::Kind;
};

bool is_plain_variable(const Formula& term) {
  return term.kind == Formula::Kind::name && term.name.starts_with("v_") && term.operands.empty();
}

void check_nesting(int depth) {
  if (depth > 2 * Formula::deepest) fail("variables refer to each other too deeply; flatten the chain");
}

/// None if no operand is a vector.
std::optional<std::size_t> common_length(const Formula& operation,
                                         std::span<const std::optional<std::vector<double>>> operands) {
  std::optional<std::size_t> length;
  for (const std::optional<std::vector<double>>& operand : operands) {
    if (!operand) continue;
    if (length && length != operand->size()) {
      fail("'{}' joins vectors of lengths {} and {}; they must be equal", operation.name, *length,
           operand->size());
    }
    length = operand->size();
  }
  return length;
}

double element_from(const Formula& operation, double a, double b, double c, bool is_branch) {
  if (!is_branch && operation.operation != Operation::ternary) return checked_result(operation, a, b, c);
  const double element = apply_keeping_errors(operation.operation, a, b, c);
  if (std::isfinite(element)) return element;
  if (is_branch) return deferred_error();
  throw DomainError(
      "ternary() takes an element that has no finite value; look for a division by zero, or a root or "
      "logarithm of a negative number");
}

}  // namespace

std::string_view Variable::style_name() const {
  constexpr std::array names{"index", "loop",   "file", "string", "getenv",   "format",
                             "equal", "vector", "atom", "world",  "internal", "atomfile"};
  return names[static_cast<int>(style)];
}

void Variables::define(const std::string& name, Variable variable) {
  if (has(name)) {
    if (variable.is_sequence() || variable.style == Variable::Style::world) return;
    const Variable& old = find(name).variable;
    if (old.style != variable.style) {
      fail(
          "variable {0} already exists with style {1}; choose another name, or put 'variable {0} delete' "
          "first",
          name, old.style_name());
    }
  }
  if (variable.style != Variable::Style::loop) variable.last = std::ssize(variable.words) - 1;
  entries_[name] = {std::move(variable)};
}

bool Variables::advance(const std::string& name) {
  find(name).values.reset();
  Variable& variable = find(name).variable;
  if (!variable.is_sequence()) {
    fail("variable {} has style {}, and no next value; use index, loop, file or atomfile", name,
         variable.style_name());
  }
  if (variable.position++ < variable.last) return true;
  remove(name);
  return false;
}

std::vector<std::string> Variables::names() const {
  std::vector<std::string> names;
  for (const auto& [name, entry] : entries_) names.push_back(name);
  return names;
}

Variables::Entry& Variables::find(const std::string& name) {
  if (const auto found = entries_.find(name); found != entries_.end()) return found->second;
  fail("there is no variable '{}'; {}", name,
       suggestion(name, names(), "define it with the variable command or with -var"));
}

std::string Variables::text(const std::string& name) {
  Entry& entry = find(name);
  const Variable& variable = entry.variable;
  switch (variable.style) {
    case Variable::Style::loop: return fmt::format("{:0{}}", variable.position, variable.digits);
    case Variable::Style::getenv: return scope_->environment(variable.words[0]);
    case Variable::Style::internal: return fmt::format("{:.15g}", to_real(variable.words[0]).value_or(0));
    case Variable::Style::equal: return fmt::format("{:.15g}", number(name));
    case Variable::Style::vector: return fmt::format("[{:.15g}]", fmt::join(vector(name), ","));
    case Variable::Style::atom:
    case Variable::Style::atomfile:
      fail("variable {0} has a value for each atom; pick one with $(v_{0}[ID])", name);
    case Variable::Style::format: break;
    default: return variable.words[variable.position];
  }
  if (entry.in_use_at == level_) fail("variable {} formats itself; name another variable in it", name);
  const ScopedValue in_use(entry.in_use_at, level_);
  const ScopedValue nesting(nesting_, nesting_ + 1);
  check_nesting(nesting_);
  return PrintfFormat(variable.words[1])(number(variable.words[0]));
}

double Variables::number(const std::string& name) {
  const Variable::Style style = find(name).variable.style;
  if (style == Variable::Style::vector) {
    fail("variable {0} is a vector; pick an element, as in v_{0}[1]", name);
  }
  if (style == Variable::Style::atom || style == Variable::Style::atomfile) {
    fail("variable {0} has a value for each atom; pick one with v_{0}[ID], or use compute reduce", name);
  }
  if (style == Variable::Style::equal) {
    double value = 0;
    use_formula(name, [&](const Formula& formula) { value = evaluate(formula); });
    return value;
  }
  const std::string word = style == Variable::Style::internal ? find(name).variable.words[0] : text(name);
  const std::optional<double> value = to_real(trimmed(word));
  if (!value) fail("variable {} is '{}', but a number is needed here", name, word);
  return *value;
}

std::vector<double> Variables::vector(const std::string& name) {
  const Variable& variable = find(name).variable;
  if (variable.style != Variable::Style::vector) {
    fail("variable {} has style {}, but a vector is needed here", name, variable.style_name());
  }
  std::optional<std::vector<double>> values;
  use_formula(name, [&](const Formula& formula) {
    values = evaluate_vector(formula);
    if (!values) fail("the formula holds no vector; use style equal, or write a list such as [1,2]");
  });
  return *values;
}

const ValuesById& Variables::values_by_id(const std::string& name) {
  Entry& entry = find(name);
  if (entry.values) return *entry.values;
  ValuesById& set = entry.values.emplace();
  const std::vector<std::string> words = split(entry.variable.words[entry.variable.position]);
  for (std::size_t k = 0; k + 1 < words.size(); k += 2) {
    set.ids.push_back(to_integer(words[k]).value_or(0));
    set.values.push_back(to_real(words[k + 1]).value_or(0));
  }
  return set;
}

// Variables that each use the one before twice take a time that doubles with every link of the chain.
void Variables::count_work(const Variable& variable) {
  // In the time that one character of a formula takes. A formula of style atom runs over all atoms.
  constexpr std::size_t most_work = 200'000'000;
  const std::size_t each_use = variable.style == Variable::Style::atom ? 10'000 : 100;
  work_ = in_evaluation_.empty() ? 0 : work_ + each_use + variable.words[0].size();
  if (work_ > most_work) {
    fail(
        "the variables use each other so often that one value would take too long; write ${{name}} instead "
        "of "
        "v_name to use the present value of one");
  }
}

void Variables::use_formula(const std::string& name, const std::function<void(const Formula&)>& use) {
  Entry& entry = find(name);
  if (entry.in_use_at == level_)
    fail("variable {0} depends on itself; write ${{{0}}} to use its old value", name);
  count_work(entry.variable);
  const ScopedValue in_use(entry.in_use_at, level_);
  const ScopedValue in_evaluation(in_evaluation_, name);
  const ScopedValue nesting(nesting_, nesting_ + 4);  // these frames are larger than an operator's
  check_nesting(nesting_);
  const auto located = [&](const Error& error) {
    return fmt::format("in variable {} ({}): {}", name, entry.variable.defined_at.name(), error.what());
  };
  try {
    if (!entry.formula) entry.formula = parse(entry.variable.words[0]);
    use(*entry.formula);
  } catch (const InVariable<DomainError>&) {
    throw;
  } catch (const InVariable<Error>&) {
    throw;
  } catch (const DomainError& error) {
    throw InVariable<DomainError>(located(error));
  } catch (const Error& error) {
    throw InVariable<Error>(located(error));
  }
}

Formula Variables::parse(std::string_view text) const {
  return Formula::parse(text, [this](std::string_view function) { return scope_->input_of(function); });
}

double Variables::evaluate(const Formula& formula) {
  if (formula.kind == Formula::Kind::number) return formula.number;
  if (formula.kind == Formula::Kind::list) fail("a [list] is a vector; use it in a variable of style vector");
  const ScopedValue nesting(nesting_, nesting_ + 1);
  check_nesting(nesting_);

  if (formula.kind != Formula::Kind::operation) {
    return is_plain_variable(formula) ? number(formula.name.substr(2)) : scope_->value_of(formula);
  }
  if (formula.operation == Operation::ternary) {
    return evaluate(formula.operands[evaluate(formula.operands[0]) != 0 ? 1 : 2]);
  }
  std::array<double, 2> values{};
  for (std::size_t k = 0; k < formula.operands.size(); ++k) values.at(k) = evaluate(formula.operands[k]);
  return checked_result(formula, values[0], values[1], 0);
}

std::optional<std::vector<double>> Variables::evaluate_vector(const Formula& formula) {
  return elements_of(formula, false);
}

double Variables::common_element(const Formula& formula, bool is_branch) {
  try {
    return evaluate(formula);
  } catch (const DomainError&) {
    if (!is_branch) throw;
    return deferred_error();
  }
}

std::optional<std::vector<double>> Variables::elements_of(const Formula& formula, bool is_branch) {
  const ScopedValue nesting(nesting_, nesting_ + 1);
  check_nesting(nesting_);
  if (formula.kind == Formula::Kind::number) return std::nullopt;
  if (formula.kind == Formula::Kind::name || formula.kind == Formula::Kind::call) {
    return scope_->vector_of(formula);
  }

  std::vector<double> result;
  if (formula.kind == Formula::Kind::list) {
    for (const Formula& element : formula.operands) result.push_back(common_element(element, is_branch));
    return result;
  }

  const bool chooses = formula.operation == Operation::ternary;
  std::array<std::optional<std::vector<double>>, 3> vectors;
  for (std::size_t k = 0; k < formula.operands.size(); ++k) {
    vectors[k] = elements_of(formula.operands[k], is_branch || (chooses && k > 0));
  }
  const std::optional<std::size_t> length = common_length(formula, vectors);
  if (!length) return std::nullopt;
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    if (vectors[k]) continue;
    const auto takes_it = [k](double condition) { return (condition != 0) == (k == 1); };
    const bool is_used =
        k < formula.operands.size() && (!chooses || k == 0 || std::ranges::any_of(*vectors[0], takes_it));
    vectors[k].emplace(*length, is_used ? common_element(formula.operands[k], is_branch) : 0);
  }
  for (std::size_t row = 0; row < *length; ++row) {
    result.push_back(
        element_from(formula, (*vectors[0])[row], (*vectors[1])[row], (*vectors[2])[row], is_branch));
  }
  return result;
}

std::string Variables::definitions_behind(std::string_view text) const {
  std::string definitions(text);
  std::set<std::string> seen;
  for (std::size_t at = definitions.find("v_"); at != std::string::npos;
       at = definitions.find("v_", at + 2)) {
    const auto begin = definitions.begin() + static_cast<std::ptrdiff_t>(at) + 2;
    const std::string name(begin, std::find_if_not(begin, definitions.end(), is_name_character));
    if (!has(name) || !seen.insert(name).second) continue;
    const Variable& variable = entries_.at(name).variable;
    if (variable.style == Variable::Style::atomfile) {
      definitions += fmt::format(" {}", fingerprint_of(variable.words[variable.position]));
      continue;
    }
    const bool is_loop = variable.style == Variable::Style::loop;
    definitions +=
        fmt::format(" {}{}", variable.style == Variable::Style::format ? "v_" : "",
                    is_loop ? std::to_string(variable.position) : variable.words[variable.position]);
  }
  return definitions.substr(text.size());
}

void Variables::Entry::keep(State& state) {
  state("style", variable.style);
  state("words", variable.words);
  state("where", variable.defined_at);
  state("position", variable.position);
  state("last", variable.last);
  state("digits", variable.digits);
  const bool has_its_word = variable.position >= 0 && variable.position <= variable.last &&
                            variable.last < std::ssize(variable.words);
  state.require(variable.style >= Variable::Style::index && variable.style <= Variable::Style::atomfile,
                "style");
  state.require(variable.style == Variable::Style::loop || has_its_word, "position");
}

void Variables::keep(State& state) {
  state("list", entries_);
  state("draws", draws_);
  if (!state.loads() || state.has("choices")) state("choices", choices);
}

Substitutes Variables::substitutes() {
  return {[this](const std::string& name) { return text(name); },
          [this](std::string_view formula) { return evaluate(parse(formula)); }};
}

}  // namespace mote
