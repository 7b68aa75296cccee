#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.h"
#include "deck/operation.h"

namespace mote {

/// What stands between a function's parentheses.
enum class FunctionInput {
  formulas,
  names,  ///< of groups, regions or files, which need not read as formulas
  nothing,
};

/// A formula, parsed once into a tree.
struct Formula {
  enum class Kind {
    number,
    operation,  ///< of `operands`
    name,       ///< a thermo keyword, or c_ID, f_ID or v_name; `operands` are its [indices]
    call,       ///< any function that is no Operation; `operands` are its arguments
    list,       ///< [a,b,c]
  };

  Kind kind = Kind::number;
  double number = 0;
  Operation operation = Operation::add;
  std::string name = {};  ///< also an operation's symbol, and a number as it is written
  std::vector<Formula> operands = {};
  int depth = 1;
  std::size_t position = 0;  ///< of a call in the text, which tells two calls of random() apart

  static constexpr int deepest = 1000;

  /// Tells the parser about the functions that are no Operation.
  using InputOf = std::function<FunctionInput(std::string_view function)>;

  /// With LAMMPS's precedence: signs bind tighter than ^, and all operators group from the left.
  static Formula parse(std::string_view text, const InputOf& input_of);

  /// Fails unless this call has that many.
  void require_arguments(std::size_t count) const;
};

/// The operation of an infix symbol such as "<=".
Operation operation_named(std::string_view symbol);

/// An operation without a finite result. In a branch of ternary() that is not taken, it is no error.
class DomainError : public Error {
 public:
  using Error::Error;
};

/// apply(), with a DomainError that names the operands if the result is not finite.
double checked_result(const Formula& operation, double a, double b, double c);

}  // namespace mote
