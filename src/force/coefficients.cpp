#include "force/coefficients.h"

#include <algorithm>

#include "core/error.h"

namespace mote {

Coefficients::Coefficients(const Syntax& syntax, const Arguments& arguments) {
  for (const Parameter& parameter : syntax.parameters()) {
    const Argument& argument = arguments[parameter.name];
    const bool is_number =
        parameter.type == Parameter::Type::real || parameter.type == Parameter::Type::integer;
    if (is_number && !argument.empty()) set(parameter.name, argument.real());
  }
}

Coefficients::Coefficients(const Coefficients& other)
    : values_(other.values_ && other.values_->is_adjusted ? std::make_shared<Values>(Values{other.list()})
                                                          : other.values_) {}

const Coefficients::List& Coefficients::list() const {
  static const List none;
  return values_ ? values_->list : none;
}

Coefficients::List& Coefficients::own_list() {
  if (values_.use_count() != 1) {
    constexpr std::size_t usual_size = 4;
    const auto own = std::make_shared<Values>();
    own->list.reserve(std::max(list().size() + 1, usual_size));
    own->list = list();
    values_ = own;
  }
  return values_->list;
}

double Coefficients::operator[](std::string_view name) const {
  for (const auto& [known, value] : list()) {
    if (known == name) return value;
  }
  throw std::logic_error(fmt::format("coefficient {} is not declared", name));
}

bool Coefficients::has(std::string_view name) const {
  return std::ranges::any_of(list(), [&](const auto& entry) { return entry.first == name; });
}

void Coefficients::set(const std::string& name, double value) {
  for (auto& [known, stored] : own_list()) {
    if (known != name) continue;
    stored = value;
    return;
  }
  own_list().emplace_back(name, value);
}

double& Coefficients::adjustable(std::string_view name) {
  std::vector<std::string> names;
  for (auto& [known, value] : own_list()) {
    if (std::ranges::equal(known, name, [](unsigned char a, unsigned char b) {
          return std::tolower(a) == std::tolower(b);
        })) {
      values_->is_adjusted = true;
      return value;
    }
    names.push_back(known);
  }
  fail("the style has no coefficient '{}' that could be changed; {}", name, suggestion(name, names));
}

void Coefficients::erase(std::string_view name) {
  if (has(name)) std::erase_if(own_list(), [&](const auto& entry) { return entry.first == name; });
}

void Coefficients::keep(State& state) {
  std::vector<std::string> names;
  std::vector<double> numbers;
  for (const auto& [name, number] : list()) {
    names.push_back(name);
    numbers.push_back(number);
  }
  state("names", names);
  state("values", numbers);
  state.require(names.size() == numbers.size(), "values");
  for (std::size_t k = 0; k < names.size() && state.loads(); ++k) set(names[k], numbers[k]);
}

void Coefficients::complete_with(const Coefficients& defaults) {
  for (const auto& [name, value] : defaults.list()) {
    if (!has(name)) set(name, value);
  }
}

std::string Coefficients::text(const Syntax& syntax, bool with_optional) const {
  std::string text;
  for (const Parameter& parameter : syntax.parameters()) {
    if (has(parameter.name) && (with_optional || !parameter.is_optional)) {
      text += fmt::format(" {}", (*this)[parameter.name]);
    }
  }
  return text;
}

}  // namespace mote
