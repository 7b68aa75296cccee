#include "quantity/reference.h"

#include <limits>

#include "core/error.h"
#include "core/text.h"

namespace mote {

std::optional<Reference> Reference::parse(std::string_view word) {
  if (!word.starts_with("c_") && !word.starts_with("f_") && !word.starts_with("v_")) return std::nullopt;
  const std::size_t bracket = std::min(word.find('['), word.size());
  Reference reference{static_cast<Kind>(word[0]), std::string(word.substr(2, bracket - 2))};
  bool is_sound = is_name(reference.id);
  // Older decks write c_ID[0] for the scalar, or for the one value of each atom.
  const std::string_view indices = word.substr(bracket) == "[0]" ? "" : word.substr(bracket);
  for (std::string_view rest = indices; is_sound && !rest.empty();) {
    const std::size_t close = rest.find(']');
    const std::int64_t index = rest[0] == '[' && close != std::string_view::npos
                                   ? to_integer(rest.substr(1, close - 1)).value_or(0)
                                   : 0;
    is_sound = index > 0 && index <= std::numeric_limits<int>::max() && reference.indices.size() < 2;
    reference.indices.push_back(static_cast<int>(index));
    rest.remove_prefix(close + 1);
  }
  if (!is_sound) {
    fail("'{0}' is no reference; write {1}_ID, {1}_ID[i] or {1}_ID[i][j], counting from 1", word, word[0]);
  }
  return reference;
}

Reference Reference::require(std::string_view word) {
  if (std::optional<Reference> reference = parse(word)) return *reference;
  fail("'{}' is neither a keyword that mote has here nor a value; write c_ID, f_ID or v_name", word);
}

std::string Reference::text() const {
  std::string text = fmt::format("{}_{}", static_cast<char>(kind), id);
  for (const int index : indices) text += fmt::format("[{}]", index);
  return text;
}

std::string Reference::source() const {
  if (kind == Kind::variable) return "variable " + id;
  return (kind == Kind::compute ? "compute " : "fix ") + id;
}

}  // namespace mote
