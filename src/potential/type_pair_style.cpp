#include "potential/type_pair_style.h"

namespace mote {
namespace {

constexpr std::array<const char*, 3> cutoff_names{"cutoff", "coulomb_cutoff", "inner_cutoff"};

}  // namespace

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

/// A line with one cutoff means it for both parts.
Coefficients TypePairStyle::with_coulomb_cutoff(Coefficients coefficients) const {
  const std::vector<Parameter>& parameters = origin_.coefficients.parameters();
  const bool has_two = !parameters.empty() && parameters.back().name == "coulomb_cutoff";
  if (has_two && coefficients.has("cutoff")) {
    coefficients.complete_with({{"coulomb_cutoff", coefficients["cutoff"]}});
  }
  return coefficients;
}

void TypePairStyle::configure(const Arguments& settings) {
  settings_ = with_coulomb_cutoff(Coefficients(pair_styles().find(origin_.name).settings, settings));
  // As in LAMMPS, new global cutoffs replace those that pair_coeff has set.
  for (auto& [types, coefficients] : given_) {
    for (const char* name : cutoff_names) {
      if (settings_.has(name)) coefficients.erase(name);
    }
  }
}

void TypePairStyle::keep(State& state) {
  state("options", options);
  state("settings", settings_);
  keep_coefficients(state, given_);
}

Coefficients TypePairStyle::read_coefficients(const Arguments& arguments) {
  return with_coulomb_cutoff({origin_.coefficients, arguments});
}

void TypePairStyle::set_coefficients(IndexRange first, IndexRange second, Words values) {
  const Coefficients coefficients =
      read_coefficients(origin_.coefficients.parse("pair_coeff for " + origin_.name, values));
  for (const TypePair& types : type_pairs(first, second)) given_[types] = coefficients;
}

std::optional<Coefficients> TypePairStyle::find(int i, int j) const {
  std::optional<Coefficients> found;
  if (const auto given = given_.find({i, j}); given != given_.end()) {
    found = given->second;
  } else if (i != j) {
    const std::optional<Coefficients> a = find(i, i);
    const std::optional<Coefficients> b = find(j, j);
    if (a && b) found = mixed(*a, *b);
    for (const char* name : cutoff_names) {
      if (found && a->has(name)) found->set(name, Mixer{options.mixing}.length((*a)[name], (*b)[name]));
    }
  }
  if (found) found->complete_with(settings_);
  return found;
}

Coefficients TypePairStyle::coefficients_of(int i, int j) const {
  if (std::optional<Coefficients> found = find(i, j)) return *found;
  if (!given_.contains({j, j})) i = j;
  const std::string lead = fmt::format("pair_coeff {} {}{}", i, j, only_ ? ' ' + origin_.name : "");
  fail("pair_style {} has no coefficients for types {} and {}; add '{}'", origin_.name, i, j,
       origin_.coefficients.usage(lead));
}

Vec3 TypePairStyle::half_axes_of(int type, const PairSetting& setting, const Vec3& fallback) const {
  const Extent& range = setting.half_axes[type];
  if (range.empty()) return fallback;
  if (squared(range.hi - range.lo) > 0) {
    fail(
        "pair style {} needs one size for all atoms of a type, but those of type {} differ; give each size a "
        "type",
        origin_.name, type);
  }
  return range.lo;
}

void TypePairStyle::check_options(const PairSetting& setting) const {
  if (options.tail && options.shift) {
    fail("pair_modify shift and tail contradict each other; turn one of them off");
  }
  if (options.tail && setting.dimension == 2) {
    fail("tail corrections hold only in 3d; use 'pair_modify tail no'");
  }
}

std::vector<PairStyle*> TypePairStyle::parts_named(std::string_view name) {
  return name.empty() || name == origin_.name ? std::vector<PairStyle*>{this} : std::vector<PairStyle*>{};
}

std::vector<double*> TypePairStyle::adjustable(std::string_view name, IndexRange first, IndexRange second) {
  // Mixed pairs follow their like pairs, unless they are all that was asked for.
  const std::vector<TypePair> pairs = type_pairs(first, second);
  if (std::ranges::none_of(pairs, [&](const TypePair& types) { return given_.contains(types); })) {
    for (const TypePair& types : pairs) given_[types] = coefficients_of(types.first, types.second);
  }
  std::vector<double*> numbers;
  for (const TypePair& types : pairs) {
    if (const auto given = given_.find(types); given != given_.end()) {
      if (settings_.has(name)) given->second.complete_with({{std::string(name), settings_[name]}});
      numbers.push_back(&given->second.adjustable(name));
    }
  }
  return numbers;
}

std::vector<std::string> TypePairStyle::data_lines(int types, bool all_pairs) const {
  std::vector<std::string> lines;
  for (int i = 1; i <= types; ++i) {
    for (int j = i; j <= (all_pairs ? types : i); ++j) {
      const std::optional<Coefficients> found = find(i, j);
      if (!found) return {};
      lines.push_back((all_pairs ? fmt::format("{} {}", i, j) : fmt::format("{}", i)) +
                      text_of(*found, {i, j}, all_pairs));
    }
  }
  return lines;
}

}  // namespace mote
