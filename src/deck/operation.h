// The operators and pure functions of formulas.
#pragma once

#include <bit>

#include "core/portable.h"

namespace mote {

// clang-format off
enum class Operation : std::uint8_t {
  negate, logical_not, sqrt, exp, ln, log10, abs, sign, sin, cos, tan, asin, acos, atan, ceil, floor, round,
  add, subtract, multiply, divide, remainder, power, atan2,
  less, less_equal, greater, greater_equal, equal, not_equal, logical_and, logical_or, logical_xor,
  ternary
};
// clang-format on

/// Operands that the operation lacks are ignored. Outside its domain the result is not finite.
MOTE_INLINE double apply(Operation operation, double a, double b, double c) {
  switch (operation) {
    case Operation::negate: return -a;
    case Operation::logical_not: return a == 0;
    case Operation::sqrt: return ::sqrt(a);
    case Operation::exp: return ::exp(a);
    case Operation::ln: return ::log(a);
    case Operation::log10: return ::log10(a);
    case Operation::abs: return ::fabs(a);
    case Operation::sign: return a >= 0 ? 1 : -1;
    case Operation::sin: return ::sin(a);
    case Operation::cos: return ::cos(a);
    case Operation::tan: return ::tan(a);
    case Operation::asin: return ::asin(a);
    case Operation::acos: return ::acos(a);
    case Operation::atan: return ::atan(a);
    case Operation::ceil: return ::ceil(a);
    case Operation::floor: return ::floor(a);
    case Operation::round: return a - ::floor(a) >= 0.5 ? ::ceil(a) : ::floor(a);
    case Operation::add: return a + b;
    case Operation::subtract: return a - b;
    case Operation::multiply: return a * b;
    case Operation::divide: return a / b;
    case Operation::remainder: return ::fmod(a, b);
    case Operation::power: return ::pow(a, b);
    case Operation::atan2: return ::atan2(a, b);
    case Operation::less: return a < b;
    case Operation::less_equal: return a <= b;
    case Operation::greater: return a > b;
    case Operation::greater_equal: return a >= b;
    case Operation::equal: return a == b;
    case Operation::not_equal: return a != b;
    case Operation::logical_and: return a != 0 && b != 0;
    case Operation::logical_or: return a != 0 || b != 0;
    case Operation::logical_xor: return (a != 0) != (b != 0);
    case Operation::ternary: return a != 0 ? b : c;
  }
  return 0;
}

/// A NaN of its own. For one of many elements, it stands for an error that counts only if the result needs
/// it.
inline constexpr std::uint64_t deferred_error_bits = 0x7FF8'0000'0000'0E44;

MOTE_INLINE double deferred_error() { return std::bit_cast<double>(std::uint64_t{deferred_error_bits}); }
MOTE_INLINE bool is_deferred_error(double value) {
  return std::bit_cast<std::uint64_t>(value) == deferred_error_bits;
}

/// apply(), but a deferred error is lost only in what ternary(), && and || do not look at.
MOTE_INLINE double apply_keeping_errors(Operation operation, double a, double b, double c) {
  const bool skips_b = operation == Operation::ternary || (operation == Operation::logical_and && a == 0) ||
                       (operation == Operation::logical_or && a != 0);
  if (is_deferred_error(a)) return a;
  return is_deferred_error(b) && !skips_b ? b : apply(operation, a, b, c);
}

}  // namespace mote
