#include "deck/parameter.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/limits.h"
#include "core/text.h"

namespace mote {
namespace {

template <class Member, class Value>
Parameter with(Parameter parameter, Member Parameter::* member, Value value) {
  parameter.*member = std::move(value);
  return parameter;
}

}  // namespace

Parameter Parameter::at_least(double value) const { return with(*this, &Parameter::low, Limit{value, true}); }
Parameter Parameter::above(double value) const { return with(*this, &Parameter::low, Limit{value, false}); }
Parameter Parameter::at_most(double value) const { return with(*this, &Parameter::high, Limit{value, true}); }
Parameter Parameter::or_variable() const { return with(*this, &Parameter::takes_variable, true); }
Parameter Parameter::optional() const { return with(*this, &Parameter::is_optional, true); }
Parameter Parameter::repeated() const { return with(*this, &Parameter::is_repeated, true); }
Parameter Parameter::means(std::string text) const {
  return with(*this, &Parameter::meaning, std::move(text));
}

Parameter Parameter::otherwise(std::string value) const {
  return with(*this, &Parameter::fallback, std::move(value));
}

Parameter Parameter::or_word(std::string word) const {
  Parameter widened = *this;
  widened.words.push_back(std::move(word));
  return widened;
}

bool Parameter::accepts(const std::string& word) const {
  if (std::ranges::find(words, word) != words.end()) return true;
  if (takes_variable && word.starts_with("v_")) return is_name(std::string_view(word).substr(2));
  switch (type) {
    case Type::word: return true;
    case Type::id: return is_name(word);
    case Type::choice: return false;
    case Type::literal: return word == name;
    case Type::yes_no: return to_yes_no(word).has_value();
    case Type::integer:
    case Type::real: break;
  }
  const std::optional<double> value = to_real(word);
  if (!value || (type == Type::integer && !to_whole_number(word))) return false;
  if (low && (low->included ? *value < low->value : *value <= low->value)) return false;
  return !high || *value <= high->value;
}

std::string Parameter::range(bool with_far_limit) const {
  switch (type) {
    case Type::word: return "a word";
    case Type::id: return "a name of letters, digits and underscores";
    case Type::choice: return listed(words);
    case Type::literal: return name;
    case Type::yes_no: return "yes or no";
    case Type::integer:
    case Type::real: break;
  }
  std::vector<std::string> forms{type == Type::real ? "a number" : "an integer"};
  if (low) forms[0] += fmt::format(" {} {}", low->included ? ">=" : ">", low->value);
  if (high && (with_far_limit || high->value < 1e6)) {
    forms[0] += fmt::format("{} <= {}", low ? " and" : "", high->value);
  }
  forms.insert(forms.end(), words.begin(), words.end());
  if (takes_variable) forms.emplace_back("v_name");
  return listed(forms);
}

namespace arg {

Parameter real(std::string name) { return {std::move(name), Parameter::Type::real}; }
Parameter integer(std::string name) { return {std::move(name), Parameter::Type::integer}; }
Parameter word(std::string name) { return {std::move(name), Parameter::Type::word}; }
Parameter id(std::string name) { return {std::move(name), Parameter::Type::id}; }
Parameter yes_no(std::string name) { return {std::move(name), Parameter::Type::yes_no}; }
Parameter literal(std::string word) { return {std::move(word), Parameter::Type::literal}; }

Parameter choice(std::string name, std::vector<std::string> choices) {
  return {std::move(name), Parameter::Type::choice, std::move(choices)};
}

Parameter zero_or_one(std::string name) { return choice(std::move(name), {"0", "1"}); }

Parameter positive_int(std::string name) {
  return integer(std::move(name)).above(0).at_most(std::numeric_limits<int>::max());
}

}  // namespace arg

std::optional<bool> to_yes_no(std::string_view word) {
  if (word == "yes" || word == "on" || word == "true" || word == "1") return true;
  if (word == "no" || word == "off" || word == "false" || word == "0") return false;
  return std::nullopt;
}

std::optional<std::int64_t> to_whole_number(std::string_view word) {
  if (const auto integer = to_integer(word)) return integer;
  const std::optional<double> value = to_real(word);
  if (!value || *value != std::floor(*value) || std::abs(*value) >= 0x1p63) return std::nullopt;
  return static_cast<std::int64_t>(*value);
}

std::optional<std::int64_t> to_exact_integer(std::string_view word) {
  if (const auto integer = to_integer(word)) return integer;
  const std::optional<std::int64_t> whole = to_whole_number(word);
  return whole && std::abs(static_cast<double>(*whole)) < first_inexact_integer ? whole : std::nullopt;
}

}  // namespace mote
