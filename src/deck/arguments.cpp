#include "deck/arguments.h"

#include <algorithm>

#include "core/error.h"
#include "deck/parameter.h"

namespace mote {
namespace {

template <class Value>
Value checked(const std::optional<Value>& value, const Argument& argument) {
  if (!value) throw std::logic_error("argument " + argument.name + " is read as another type than declared");
  return *value;
}

const Argument* last_named(const std::vector<Argument>& arguments, std::string_view name) {
  const auto found = std::ranges::find(arguments.rbegin(), arguments.rend(), name, &Argument::name);
  return found == arguments.rend() ? nullptr : &*found;
}

}  // namespace

double Argument::real(std::size_t k) const { return checked(to_real(word(k)), *this); }
std::int64_t Argument::integer(std::size_t k) const { return checked(to_whole_number(word(k)), *this); }
bool Argument::yes() const { return checked(to_yes_no(word()), *this); }

const Argument& Arguments::operator[](std::string_view name) const {
  for (const auto* list : {&positionals_, &keywords_, &defaults_}) {
    if (const Argument* found = last_named(*list, name)) return *found;
  }
  throw std::logic_error(fmt::format("argument {} is not declared", name));
}

Vec3 Arguments::vector(std::string_view prefix) const {
  const auto component = [&](char axis) { return (*this)[fmt::format("{}{}", prefix, axis)].real(); };
  return {component('x'), component('y'), component('z')};
}

std::string Arguments::text_without(Words left_out) const {
  std::vector<std::string> parts;
  for (const Argument& argument : positionals_) parts.push_back(joined(argument.words));
  for (const Argument& keyword : keywords_) {
    if (std::ranges::count(left_out, keyword.name) == 0) {
      parts.push_back(keyword.name + ' ' + joined(keyword.words));
    }
  }
  return joined(parts);
}

bool Arguments::given(std::string_view name) const {
  return last_named(positionals_, name) || last_named(keywords_, name);
}

int IndexRange::single(std::string_view word, int count, std::string_view what) {
  if (count == 0) fail("there is no {} yet; types are declared by create_box or in the data file", what);
  const std::optional<std::int64_t> type = to_integer(word);
  if (!type || *type < 1 || *type > count) {
    fail("the {} must be an integer from 1 to {}, not '{}'", what, count, word);
  }
  return static_cast<int>(*type);
}

IndexRange IndexRange::parse(std::string_view word, int count, std::string_view what) {
  const std::size_t star = word.find('*');
  if (star == std::string_view::npos) {
    const int type = single(word, count, what);
    return {type, type};
  }
  const IndexRange range{single(star == 0 ? "1" : word.substr(0, star), count, what),
                         star + 1 == word.size() ? count : single(word.substr(star + 1), count, what)};
  if (range.first > range.last) fail("the {} range '{}' is empty; put the lower end first", what, word);
  return range;
}

}  // namespace mote
