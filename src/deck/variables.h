#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/scoped_value.h"
#include "core/state.h"
#include "deck/formula.h"
#include "deck/tokens.h"

namespace mote {

/// What a formula needs from the simulation: thermo keywords, computes, fixes and functions of atoms.
/// All ranks ask together.
class FormulaScope {
 public:
  virtual ~FormulaScope() = default;

  /// How the arguments of a call are to be parsed.
  [[nodiscard]] virtual FunctionInput input_of(std::string_view /*function*/) const {
    return FunctionInput::formulas;
  }

  /// The value of a name or a call.
  virtual double value_of(const Formula& term) = 0;

  /// The same as a vector; none if the term is a single number.
  virtual std::optional<std::vector<double>> vector_of(const Formula& term) = 0;

  /// An environment variable, as the first rank sees it.
  virtual std::string environment(const std::string& name) = 0;
};

struct Variable {
  enum class Style {
    index,
    loop,
    file,
    string,
    getenv,
    format,
    equal,
    vector,
    atom,
    world,
    internal,
    atomfile
  };

  Style style = Style::index;

  /// The texts to go through; or the one text, name or formula; for format, a variable's name and a C format.
  /// A text of style atomfile is a set of IDs and values, in turns and by rising ID.
  std::vector<std::string> words = {};
  Location defined_at = {};

  // How far `next` has come. A loop counts from `position` to `last`, padded to `digits`.
  std::int64_t position = 0;
  std::int64_t last = 0;
  int digits = 0;

  [[nodiscard]] bool is_sequence() const {
    return style == Style::index || style == Style::loop || style == Style::file || style == Style::atomfile;
  }
  [[nodiscard]] bool is_text() const {
    return (is_sequence() && style != Style::atomfile) || style == Style::string || style == Style::getenv ||
           style == Style::world;
  }
  [[nodiscard]] std::string_view style_name() const;
};

/// The present set of a variable of style atomfile.
struct ValuesById {
  std::vector<AtomId> ids;  ///< rising
  std::vector<double> values;
};

/// The deck's variables, and the evaluation of formulas. They outlive `clear`.
class Variables {
 public:
  /// For is_active(): what commands such as min_style have chosen, by the command's name. `clear` forgets it.
  std::map<std::string, std::string> choices;

  /// Formulas are evaluated in this scope until another is set.
  void set_scope(FormulaScope& scope) { scope_ = &scope; }

  /// A sequence does nothing if the name is taken, which lets loops come back to it and -var override it.
  /// A formula is parsed once, on first use, so one that is never used cannot stop a deck.
  void define(const std::string& name, Variable variable);
  void remove(const std::string& name) { entries_.erase(name); }

  /// Moves a sequence to its next value. After its last one it is removed, and this returns false.
  bool advance(const std::string& name);

  [[nodiscard]] bool has(const std::string& name) const { return entries_.contains(name); }
  [[nodiscard]] const Variable& operator[](const std::string& name) { return find(name).variable; }
  [[nodiscard]] std::vector<std::string> names() const;

  std::string text(const std::string& name);
  double number(const std::string& name);
  std::vector<double> vector(const std::string& name);
  const ValuesById& values_by_id(const std::string& name);

  /// With the functions of the scope.
  [[nodiscard]] Formula parse(std::string_view text) const;

  double evaluate(const Formula& formula);

  /// None if the formula is a single number.
  std::optional<std::vector<double>> evaluate_vector(const Formula& formula);

  /// Hands a variable's formula to `use`, guarding against circles and naming the variable in errors.
  void use_formula(const std::string& name, const std::function<void(const Formula&)>& use);

  /// For work that interrupts an evaluation, and may need the variables of that without it being a circle.
  [[nodiscard]] ScopedValue<int> interruption() { return {level_, level_ + 1}; }

  /// The variable whose formula is being evaluated; empty for a $(formula).
  [[nodiscard]] const std::string& in_evaluation() const { return in_evaluation_; }

  /// The present definitions of all variables that a text refers to as v_name, however indirectly.
  [[nodiscard]] std::string definitions_behind(std::string_view text) const;

  /// Numbers the random draws made between runs. Like the variables, it runs on through `clear`.
  std::uint64_t next_draw() { return draws_++; }

  Substitutes substitutes();
  void keep(State& state);

 private:
  struct Entry {
    Variable variable;
    std::optional<Formula> formula = {};
    int in_use_at = -1;
    std::optional<ValuesById> values = {};

    void keep(State& state);
  };

  Entry& find(const std::string& name);
  void count_work(const Variable& variable);

  /// In a branch of ternary(), an element without a finite value is a deferred_error().
  std::optional<std::vector<double>> elements_of(const Formula& formula, bool is_branch);
  double common_element(const Formula& formula, bool is_branch);

  std::map<std::string, Entry> entries_;
  FormulaScope* scope_ = nullptr;
  std::string in_evaluation_;
  int nesting_ = 0;
  int level_ = 0;
  std::size_t work_ = 0;  // since the outermost variable was asked for
  std::uint64_t draws_ = 0;
};

}  // namespace mote
