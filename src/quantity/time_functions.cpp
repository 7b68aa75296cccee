#include <numbers>

#include "quantity/formula_functions.h"

namespace mote {
namespace {

using TimeArguments = std::span<const double>;

void require_that(bool holds, std::string_view function, std::string_view rule) {
  if (!holds) fail("the arguments of {} must have {}", function, rule);
}

double now_of(const Clock& clock) { return static_cast<double>(clock.step()); }
double time_in_ramp(const Clock& clock) {
  return static_cast<double>(clock.step() - clock.run.ramp_start) * clock.timestep();
}

double wiggle_phase(const Clock& clock, double period) {
  require_that(period != 0, "a wiggle", "a period other than 0");
  return 2 * std::numbers::pi * time_in_ramp(clock) / period;
}

// Each of the following gives the first step of its sequence after the present one.

double stagger(const Clock& clock, TimeArguments a) {
  require_that(a[0] > a[1] && a[1] > 0, "stagger(x,y)", "x > y > 0");
  const double base = std::floor(now_of(clock) / a[0]) * a[0];
  return base + (now_of(clock) < base + a[1] ? a[1] : a[0]);
}

/// The last of first, first * factor, first * factor^2, ... that the clock has reached.
double decade_of(const Clock& clock, double first, double factor) {
  while (now_of(clock) >= first * factor) first *= factor;
  return first;
}

double logfreq(const Clock& clock, TimeArguments a) {
  require_that(a[0] > 0 && a[1] > 0 && a[2] > a[1] && a[2] > 1, "logfreq(x,y,z)", "x > 0 and z > y > 0");
  if (now_of(clock) < a[0]) return a[0];
  const double decade = decade_of(clock, a[0], a[2]);
  const double multiple = std::floor(now_of(clock) / decade);
  return decade * (multiple < a[1] ? multiple + 1 : a[2]);
}

double logfreq2(const Clock& clock, TimeArguments a) {
  require_that(a[0] > 0 && a[1] > 0 && a[2] > 1, "logfreq2(x,y,z)", "x > 0, y > 0 and z > 1");
  if (now_of(clock) < a[0]) return a[0];
  const double decade = decade_of(clock, a[0], a[2]);
  const double spacing = decade * (a[2] - 1) / a[1];
  return std::ceil(decade + spacing * (std::floor((now_of(clock) - decade) / spacing) + 1));
}

double logfreq3(const Clock& clock, TimeArguments a) {
  require_that(a[0] > 0 && a[1] > 1 && a[1] <= 1e7 && a[2] - a[0] + 1 >= a[1], "logfreq3(x,y,z)",
               "x > 0 and 1 < y <= z - x + 1");
  if (now_of(clock) >= a[2]) return largest_step;
  const double factor = std::pow(a[2] / a[0], 1 / (a[1] - 1));
  double next = a[0];
  for (int k = 1; next <= now_of(clock); ++k) {
    next = std::max(next + 1, std::ceil(a[0] * std::pow(factor, k) * (1 - 1e-14)));
  }
  return std::min(next, a[2]);
}

double next_in_stride(double now, double first, double last, double stride) {
  const double next = now < first ? first : first + stride * (std::floor((now - first) / stride) + 1);
  return next <= last ? next : largest_step;
}

double stride(const Clock& clock, TimeArguments a) {
  require_that(a[0] >= 0 && a[1] >= a[0] && a[2] > 0, "stride(x,y,z)", "0 <= x <= y and z > 0");
  return next_in_stride(now_of(clock), a[0], a[1], a[2]);
}

double stride2(const Clock& clock, TimeArguments a) {
  require_that(a[0] >= 0 && a[2] > 0 && a[3] >= a[0] && a[4] >= a[3] && a[1] >= a[4] && a[5] > 0,
               "stride2(x,y,z,a,b,c)", "0 <= x <= a <= b <= y, z > 0 and c > 0");
  double outer = next_in_stride(now_of(clock), a[0], a[1], a[2]);
  if (outer >= a[3] && outer <= a[4]) outer = next_in_stride(a[4], a[0], a[1], a[2]);
  return std::min(outer, next_in_stride(now_of(clock), a[3], a[4], a[5]));
}

struct TimeFunction {
  std::string_view name;
  std::size_t arity;
  bool counts_steps;  ///< its arguments are cut to integers
  double (*value)(const Clock& clock, TimeArguments a);
};

constexpr std::array<TimeFunction, 10> time_functions{{
    {"ramp", 2, false, [](const Clock& clock, TimeArguments a) { return clock.ramp(a[0], a[1]); }},
    {"vdisplace", 2, false,
     [](const Clock& clock, TimeArguments a) { return a[0] + a[1] * time_in_ramp(clock); }},
    {"swiggle", 3, false,
     [](const Clock& clock, TimeArguments a) { return a[0] + a[1] * sin(wiggle_phase(clock, a[2])); }},
    {"cwiggle", 3, false,
     [](const Clock& clock, TimeArguments a) { return a[0] + a[1] * (1 - cos(wiggle_phase(clock, a[2]))); }},
    {"stagger", 2, true, stagger},
    {"logfreq", 3, true, logfreq},
    {"logfreq2", 3, true, logfreq2},
    {"logfreq3", 3, true, logfreq3},
    {"stride", 3, true, stride},
    {"stride2", 6, true, stride2},
}};

}  // namespace

std::optional<double> time_function(const Formula& call, Quantities& quantities) {
  const auto* function = std::ranges::find(time_functions, call.name, &TimeFunction::name);
  if (function == time_functions.end()) return std::nullopt;
  call.require_arguments(function->arity);
  std::vector<double> arguments;
  for (const Formula& operand : call.operands) {
    const double value = quantities.variables().evaluate(operand);
    arguments.push_back(function->counts_steps ? std::trunc(std::min(value, largest_step)) : value);
  }
  return function->value(quantities.system().clock, arguments);
}

}  // namespace mote
