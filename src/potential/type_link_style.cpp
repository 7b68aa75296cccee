#include "potential/type_link_style.h"

#include <numbers>

namespace mote {

Parameter RepeatedTerms::placeholder() const {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters) names.push_back(parameter.name + '1');
  return arg::word(joined(names) + ' ').repeated();
}

Syntax TypeLinkStyle::syntax_with(std::size_t terms) const {
  std::vector<Parameter> all = origin_.coefficients.parameters();
  all.pop_back();
  for (std::size_t term = 1; term <= terms; ++term) {
    for (const Parameter& parameter : terms_.parameters)
      all.emplace_back(parameter).name += std::to_string(term);
  }
  return Syntax("", std::move(all));
}

void TypeLinkStyle::set_coefficients(IndexRange types, Words values) {
  Syntax syntax = origin_.coefficients;
  if (!terms_.parameters.empty()) syntax = syntax_with(parse(values)[count_of_terms().name].integer());
  const Coefficients coefficients(syntax, syntax.parse(subject(), values));
  for (int type = types.first; type <= types.last; ++type) given_[type] = coefficients;
}

const Coefficients& TypeLinkStyle::coefficients_of(int type) const {
  if (const auto found = given_.find(type); found != given_.end()) return found->second;
  fail("{}_style {} has no coefficients for type {}; add '{}'", kind_, origin_.name, type,
       origin_.coefficients.usage(fmt::format("{}_coeff {}", kind_, type)));
}

// A part of a hybrid style has only some of the types in a range.
std::vector<double*> TypeLinkStyle::adjustable(std::string_view name, IndexRange types) {
  std::vector<double*> numbers;
  for (auto& [type, coefficients] : given_) {
    if (type >= types.first && type <= types.last) numbers.push_back(&coefficients.adjustable(name));
  }
  if (numbers.empty()) static_cast<void>(coefficients_of(types.first));
  return numbers;
}

double TypeLinkStyle::rest_length(int type) const {
  const Coefficients& coefficients = coefficients_of(type);
  for (const char* angle : {"theta0", "theta1"}) {
    if (coefficients.has(angle)) return coefficients[angle] * std::numbers::pi / 180;
  }
  return coefficients.has("r0") ? coefficients["r0"] : 0;
}

std::vector<std::string> TypeLinkStyle::data_lines(int types) const {
  std::vector<std::string> lines;
  if (std::ssize(given_) < types) return lines;
  for (const auto& [type, coefficients] : given_) {
    const Syntax syntax = terms_.parameters.empty()
                              ? origin_.coefficients
                              : syntax_with(static_cast<std::size_t>(coefficients[count_of_terms().name]));
    lines.push_back(fmt::format("{}{}", type, coefficients.text(syntax, true)));
  }
  return lines;
}

std::map<int, Coefficients> TypeLinkStyle::complete_coefficients(const LinkSetting& setting) {
  std::map<int, Coefficients> all;
  std::vector<double> tables;
  for (int type = 1; type <= setting.types; ++type) {
    if (!setting.covers(type)) continue;
    Coefficients& coefficients = all[type] = coefficients_of(type);
    const std::vector<double> table = table_for(type);
    coefficients.set("clamps", setting.clamps);
    coefficients.set("Boltzmann constant", setting.units.boltzmann);
    coefficients.set("table address", static_cast<double>(tables.size() * sizeof(double)));
    coefficients.set("table size", static_cast<double>(table.size() * sizeof(double)));
    tables.insert(tables.end(), table.begin(), table.end());
  }
  const double start = address_of(tables_.assign(tables).data());
  for (auto& [type, coefficients] : all)
    coefficients.set("table address", start + coefficients["table address"]);
  covered_.assign(setting.covered);
  return all;
}

}  // namespace mote
