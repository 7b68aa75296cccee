// Runs a compiled formula of one argument. Each step carries the derivative along, so that is exact too.
#pragma once

#include "potential/sloped.h"

namespace mote {

// clang-format off
enum class LeptonOp : std::uint8_t {
  end, constant, add, subtract, multiply, divide, power, whole_power,
  sqrt, exp, log, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, erf, erfc,
  step, delta, abs, floor, ceil, min, max, select
};
// clang-format on

/// The argument is in the first register. The last step returns its input minus its number.
struct LeptonStep {
  static constexpr int registers = 64;

  LeptonOp op = LeptonOp::end;
  std::uint8_t target = 0;
  std::array<std::uint8_t, 6> inputs{};  ///< three at most are used
  double number = 0;
};

/// What is 0 stays 0, though it meets something undefined, as in step(1-r)*sqrt(1-r).
MOTE_INLINE double firm_product(double maybe_zero, double other) {
  return maybe_zero == 0 ? 0 : maybe_zero * other;
}

MOTE_INLINE Sloped<double> whole_power_of(double x, int n) {
  if (n == 0) return {1, 0};
  double lower = 1;  // x^(|n| - 1)
  double square = x;
  for (int bits = (n < 0 ? -n : n) - 1; bits > 0; bits /= 2, square *= square) {
    if (bits % 2 == 1) lower *= square;
  }
  if (n > 0) return {lower * x, n * lower};
  const double inverse = 1 / (lower * x);
  return {inverse, n * inverse / x};
}

/// The value and the derivative of a function of one argument.
MOTE_INLINE Sloped<double> lepton_function(LeptonOp op, double x) {
  constexpr double two_over_root_pi = 1.1283791670955126;  // NOLINT(modernize-use-std-numbers)
  switch (op) {
    case LeptonOp::sqrt: return {::sqrt(x), 0.5 / ::sqrt(x)};
    case LeptonOp::exp: return {::exp(x), ::exp(x)};
    case LeptonOp::log: return {::log(x), 1 / x};
    case LeptonOp::sin: return {::sin(x), ::cos(x)};
    case LeptonOp::cos: return {::cos(x), -::sin(x)};
    case LeptonOp::tan: return {::tan(x), 1 + ::tan(x) * ::tan(x)};
    case LeptonOp::asin: return {::asin(x), 1 / ::sqrt(1 - x * x)};
    case LeptonOp::acos: return {::acos(x), -1 / ::sqrt(1 - x * x)};
    case LeptonOp::atan: return {::atan(x), 1 / (1 + x * x)};
    case LeptonOp::sinh: return {::sinh(x), ::cosh(x)};
    case LeptonOp::cosh: return {::cosh(x), ::sinh(x)};
    case LeptonOp::tanh: return {::tanh(x), 1 / (::cosh(x) * ::cosh(x))};
    case LeptonOp::erf: return {::erf(x), two_over_root_pi * ::exp(-x * x)};
    case LeptonOp::erfc: return {::erfc(x), -two_over_root_pi * ::exp(-x * x)};
    case LeptonOp::step: return {x >= 0 ? 1.0 : 0.0, 0};
    case LeptonOp::delta: return {x == 0 ? 1.0 : 0.0, 0};
    case LeptonOp::abs: return {::fabs(x), x >= 0 ? 1.0 : -1.0};
    case LeptonOp::floor: return {::floor(x), 0};
    default: return {::ceil(x), 0};
  }
}

MOTE_INLINE Sloped<double> lepton_operation(LeptonOp op, const Sloped<double>& a, const Sloped<double>& b,
                                            const Sloped<double>& c) {
  const auto chained = [&](const Sloped<double>& outer) {
    return Sloped<double>{outer.value, outer.slope == 0 ? 0 : firm_product(a.slope, outer.slope)};
  };
  switch (op) {
    case LeptonOp::add: return {a.value + b.value, a.slope + b.slope};
    case LeptonOp::subtract: return {a.value - b.value, a.slope - b.slope};
    case LeptonOp::multiply:
      if ((a.value == 0 && a.slope == 0) || (b.value == 0 && b.slope == 0)) return {0, 0};
      return {a.value * b.value, firm_product(b.value, a.slope) + firm_product(a.value, b.slope)};
    case LeptonOp::divide: return {a.value / b.value, (a.slope - a.value / b.value * b.slope) / b.value};
    case LeptonOp::whole_power: return chained(whole_power_of(a.value, static_cast<int>(b.value)));
    case LeptonOp::power: {
      const double value = ::pow(a.value, b.value);
      return {value, firm_product(a.slope, b.value * ::pow(a.value, b.value - 1)) +
                         (b.slope == 0 ? 0 : firm_product(value, b.slope * ::log(a.value)))};
    }
    case LeptonOp::atan2:
      return {::atan2(a.value, b.value),
              (b.value * a.slope - a.value * b.slope) / (a.value * a.value + b.value * b.value)};
    case LeptonOp::min: return a.value >= b.value ? b : a;
    case LeptonOp::max: return a.value < b.value ? b : a;
    case LeptonOp::select: return a.value != 0 ? b : c;
    default: return chained(lepton_function(op, a.value));
  }
}

/// Calls watch(op, first input, second input) before each operation.
template <class Watch>
MOTE_INLINE Sloped<double> run_lepton_steps(const LeptonStep* step, double x, const Watch& watch) {
  std::array<Sloped<double>, LeptonStep::registers> held;
  held[0] = {x, 1};
  for (; step->op != LeptonOp::end; ++step) {
    if (step->op == LeptonOp::constant) {
      held[step->target] = {step->number, 0};
      continue;
    }
    watch(step->op, held[step->inputs[0]].value, held[step->inputs[1]].value);
    held[step->target] =
        lepton_operation(step->op, held[step->inputs[0]], held[step->inputs[1]], held[step->inputs[2]]);
  }
  // An energy that is not finite has to stop a run, and only forces are watched.
  const Sloped<double>& result = held[step->inputs[0]];
  return {result.value - step->number, result.slope + 0 * result.value};
}

/// For the address of the first step. The address 0 gives 0.
[[gnu::noinline]] KOKKOS_INLINE_FUNCTION Sloped<double> run_lepton(double address, double x) {
  if (address == 0) return {0, 0};
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const auto* const steps = reinterpret_cast<const LeptonStep*>(static_cast<std::intptr_t>(address));
  return run_lepton_steps(steps, x, [](LeptonOp /*op*/, double /*a*/, double /*b*/) {});
}

#if defined(MOTE_ON_HOST)

[[gnu::noinline]] inline Sloped<simd::Pack> run_lepton(simd::Pack addresses, simd::Pack x) {
  simd::PerLane<double> values = x.each();
  simd::PerLane<double> slopes;
  for (int lane = 0; lane < simd::lanes; ++lane) {
    const Sloped<double> result = run_lepton(addresses.each()[lane], values[lane]);
    values[lane] = result.value;
    slopes[lane] = result.slope;
  }
  return {simd::Pack(values), simd::Pack(slopes)};
}

#endif

}  // namespace mote
