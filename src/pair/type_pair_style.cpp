#include "pair/type_pair_style.h"

namespace mote {

double Mixer::length(double a, double b) const {
  if (rule == MixingRule::geometric) return sqrt(a * b);
  if (rule == MixingRule::arithmetic) return (a + b) / 2;
  return std::pow((std::pow(a, 6) + std::pow(b, 6)) / 2, 1.0 / 6);
}

double Mixer::energy(double epsilon_a, double epsilon_b, double sigma_a, double sigma_b) const {
  const double mean = sqrt(epsilon_a * epsilon_b);
  if (rule != MixingRule::sixthpower || mean == 0) return mean;
  return 2 * mean * std::pow(sigma_a * sigma_b, 3) / (std::pow(sigma_a, 6) + std::pow(sigma_b, 6));
}

void TypePairStyle::configure(const Arguments& settings) {
  settings_ = Coefficients(pair_styles().find(name_).settings, settings);
  // As in LAMMPS, a new global cutoff replaces those that pair_coeff has set.
  for (auto& [types, coefficients] : given_) {
    if (settings_.has("cutoff")) coefficients.set("cutoff", settings_["cutoff"]);
  }
}

void TypePairStyle::set_coefficients(IndexRange first, IndexRange second, Words values) {
  const Coefficients coefficients(syntax_, syntax_.parse("pair_coeff for " + name_, values));
  if (first.first == first.last && second.first == second.last && first.first > second.first) {
    std::swap(first, second);
  }
  if (first.first > second.last) fail("these ranges hold no pair with I <= J; put the lower types first");
  for (int i = first.first; i <= first.last; ++i) {
    for (int j = std::max(i, second.first); j <= second.last; ++j) given_[{i, j}] = coefficients;
  }
}

std::optional<Coefficients> TypePairStyle::find(int i, int j) const {
  std::optional<Coefficients> found;
  if (const auto given = given_.find({i, j}); given != given_.end()) {
    found = given->second;
  } else if (i != j) {
    const std::optional<Coefficients> a = find(i, i);
    const std::optional<Coefficients> b = find(j, j);
    if (a && b) found = mixed(*a, *b);
  }
  if (found) found->complete_with(settings_);
  return found;
}

Coefficients TypePairStyle::coefficients_of(int i, int j) const {
  if (std::optional<Coefficients> found = find(i, j)) return *found;
  if (!given_.contains({j, j})) i = j;
  fail("pair_style {} has no coefficients for types {} and {}; add '{}'", name_, i, j,
       syntax_.usage(fmt::format("pair_coeff {} {}", i, j)));
}

void TypePairStyle::check_options(const System& system) const {
  if (options.tail && options.shift) {
    fail("pair_modify shift and tail contradict each other; turn one of them off");
  }
  if (options.tail && system.box.dimension == 2) {
    fail("tail corrections hold only in 3d; use 'pair_modify tail no'");
  }
}

std::vector<std::string> TypePairStyle::data_lines(int types, bool all_pairs) const {
  std::vector<std::string> lines;
  for (int i = 1; i <= types; ++i) {
    for (int j = i; j <= (all_pairs ? types : i); ++j) {
      const std::optional<Coefficients> found = find(i, j);
      if (!found) return {};
      lines.push_back((all_pairs ? fmt::format("{} {}", i, j) : fmt::format("{}", i)) +
                      found->text(syntax_, all_pairs));
    }
  }
  return lines;
}

}  // namespace mote
