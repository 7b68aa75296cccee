#include "potential/lepton_table.h"

#include <numbers>

namespace mote {
namespace {

using Quintic = std::array<double, 6>;

/// Those with an even index are Chebyshev's points, through which a quintic is laid. Its error peaks at the
/// others.
using FitSamples = std::array<double, 11>;

constexpr LeptonInterval<double> left_to_formula{{HUGE_VAL}, {}};

FitSamples sample_fractions(double last) {
  FitSamples fractions;
  for (int k = 0; k < std::ssize(fractions); ++k)
    fractions[k] = last * (1 - cos(k * std::numbers::pi / 10)) / 2;
  return fractions;
}

std::optional<Quintic> fitted_quintic(const FitSamples& t, const FitSamples& values) {
  constexpr double tolerance = 2e-10;
  Quintic a;
  for (int k = 0; k < 6; ++k) a[k] = values[2 * k];
  // Newton's divided differences, which are then multiplied out.
  for (int order = 1; order < 6; ++order) {
    for (int k = 5; k >= order; --k) a[k] = (a[k] - a[k - 1]) / (t[2 * k] - t[2 * (k - order)]);
  }
  for (int node = 4; node >= 0; --node) {
    for (int k = node; k < 5; ++k) a[k] -= t[2 * node] * a[k + 1];
  }
  const double size = std::max(std::ranges::max(values), -std::ranges::min(values));
  for (std::size_t sample = 0; sample < t.size(); ++sample) {
    double value = 0;
    for (int k = 5; k >= 0; --k) value = value * t[sample] + a[k];
    if (!std::isfinite(value) || !(std::abs(value - values[sample]) <= tolerance * size)) return std::nullopt;
  }
  return a;
}

/// A number that changes where an operation has a jump or a kink.
double branch_of(LeptonOp op, double a, double b) {
  const auto sign = [](double x) { return x > 0 ? 1 : (x < 0 ? -1 : 0); };
  switch (op) {
    case LeptonOp::step:
    case LeptonOp::abs: return a >= 0;
    case LeptonOp::delta:
    case LeptonOp::select: return sign(a);
    case LeptonOp::min:
    case LeptonOp::max: return a < b;
    case LeptonOp::floor: return floor(a);
    case LeptonOp::ceil: return std::ceil(a);
    default: return 0;
  }
}

std::optional<LeptonInterval<double>> fitted_interval(const LeptonProgram& program, double start2,
                                                      double width, const FitSamples& t) {
  FitSamples forces;
  FitSamples energies;
  std::vector<double> branches;  // at the first sample
  bool is_smooth = true;
  for (std::size_t k = 0; k < t.size(); ++k) {
    const double r = sqrt(start2 + t[k] * width);
    std::size_t operation = 0;
    const Sloped<double> energy =
        run_lepton_steps(program.steps().data(), r, [&](LeptonOp op, double a, double b) {
          if (k == 0) branches.push_back(branch_of(op, a, b));
          is_smooth = is_smooth && branches[operation++] == branch_of(op, a, b);
        });
    energies[k] = energy.value;
    forces[k] = -energy.slope / r;
  }
  const std::optional<Quintic> force = fitted_quintic(t, forces);
  const std::optional<Quintic> energy = fitted_quintic(t, energies);
  if (!is_smooth || !force || !energy) return std::nullopt;
  return LeptonInterval<double>{*force, *energy};
}

/// Returns the share of the cutoff's sphere that is left to the formula.
double fill_lepton_table(LeptonTable& table, const LeptonProgram& program, double cutoff) {
  constexpr int octaves = 10;
  const double cutoff2 = cutoff * cutoff;
  const int lowest = std::ilogb(cutoff2) - octaves;
  const int count = table.per_octave;
  table.intervals = {{}, left_to_formula};
  table.index_offset = 2 - (lowest + 1) * count;
  const FitSamples whole = sample_fractions(1);
  double share = 0;
  for (int k = 0;; ++k) {
    const double width = std::ldexp(1.0 / count, lowest + k / count);
    const double start2 = (count + k % count) * width;
    if (start2 >= cutoff2) return share;
    // Beyond the cutoff a formula may have no value.
    const double end2 = std::min(start2 + width, std::nextafter(cutoff2, 0));
    const auto fitted = fitted_interval(
        program, start2, width, end2 < start2 + width ? sample_fractions((end2 - start2) / width) : whole);
    table.intervals.push_back(fitted.value_or(left_to_formula));
    if (!fitted) share += std::pow(end2 / cutoff2, 1.5) - std::pow(start2 / cutoff2, 1.5);
  }
}

}  // namespace

LeptonTable::LeptonTable(const LeptonProgram& program, double cutoff) {
  constexpr double tolerable_share = 0.003;
  constexpr int finest = 512;
  while (fill_lepton_table(*this, program, cutoff) > tolerable_share && per_octave < finest) per_octave *= 2;
}

}  // namespace mote
