#include "system/type_labels.h"

#include <algorithm>

#include "core/text.h"

namespace mote {

std::string title_of(Typed kind) {
  std::string title(name_of(kind));
  title[0] += 'A' - 'a';
  return title;
}

void TypeLabels::set(Typed kind, int type, const std::string& label) {
  if (label.empty() || is_digit(label[0]) || label[0] == '*' || label[0] == '#' || to_real(label) ||
      std::ranges::any_of(label, is_space)) {
    fail("'{}' cannot be a type label; use one word that does not begin with a digit, * or #",
         label.substr(0, 80));
  }
  if (const std::optional<int> owner = find(kind, label); owner && *owner != type) {
    fail("{} type {} already has the label '{}'; give each type its own", name_of(kind), *owner, label);
  }
  auto& types = types_[static_cast<int>(kind)];
  types.erase(std::exchange(labels_[static_cast<int>(kind)][type], label));
  types[label] = type;
}

std::optional<int> TypeLabels::find(Typed kind, std::string_view label) const {
  const auto& types = types_[static_cast<int>(kind)];
  const auto found = types.find(label);
  return found == types.end() ? std::nullopt : std::optional(found->second);
}

std::string TypeLabels::as_number(Typed kind, std::string_view word) const {
  if (const std::optional<int> type = find(kind, word)) return std::to_string(*type);
  if (of(kind).empty() || word.empty() || !is_name_character(word[0]) || is_digit(word[0])) {
    return std::string(word);
  }
  std::vector<std::string> known;
  for (const auto& [type, label] : of(kind)) known.push_back(label);
  fail("no {} type has the label '{}'; {}", name_of(kind), word.substr(0, 80),
       suggestion(word, known, "use a number, or one of the labels that have been defined"));
}

void TypeLabels::keep(const State& state) {
  for (const Typed kind : all_typed) {
    if (state.loads() ? !state.has(name_of(kind)) : of(kind).empty()) continue;
    std::vector<int> types;
    std::vector<std::string> labels;
    for (const auto& [type, label] : of(kind)) {
      types.push_back(type);
      labels.push_back(label);
    }
    State part = state[name_of(kind)];
    part("types", types);
    part("labels", labels);
    part.require(types.size() == labels.size(), "labels");
    for (std::size_t k = 0; k < types.size() && state.loads(); ++k) set(kind, types[k], labels[k]);
  }
}

}  // namespace mote
