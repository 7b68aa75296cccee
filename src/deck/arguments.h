#pragma once

#include <string>
#include <vector>

#include "core/state.h"
#include "core/text.h"
#include "core/vec3.h"

namespace mote {

/// The words given for one parameter or keyword. Syntax has checked them, so the conversions hold.
struct Argument {
  std::string name;
  std::vector<std::string> words;

  [[nodiscard]] bool empty() const { return words.empty(); }
  [[nodiscard]] const std::string& word(std::size_t k = 0) const { return words.at(k); }
  [[nodiscard]] bool is(std::string_view value) const { return !empty() && word() == value; }
  [[nodiscard]] double real(std::size_t k = 0) const;
  [[nodiscard]] std::int64_t integer(std::size_t k = 0) const;
  [[nodiscard]] int small_integer(std::size_t k = 0) const { return static_cast<int>(integer(k)); }
  [[nodiscard]] bool yes() const;
  [[nodiscard]] Vec3 vector(std::size_t k = 0) const { return {real(k), real(k + 1), real(k + 2)}; }

  void keep(State& state) {
    state("name", name);
    state("words", words);
  }
};

/// The parsed arguments of a command, by name.
class Arguments {
 public:
  /// The last value given, or else the default, or else no words.
  const Argument& operator[](std::string_view name) const;

  /// The numbers whose names are `prefix` with x, y and z.
  [[nodiscard]] Vec3 vector(std::string_view prefix) const;

  [[nodiscard]] bool given(std::string_view name) const;

  /// The keywords in the order of the deck, for those that may repeat or that only change a setting.
  [[nodiscard]] const std::vector<Argument>& keywords() const { return keywords_; }

  /// All that was given, apart from these keywords.
  [[nodiscard]] std::string text_without(Words left_out) const;

 private:
  friend class Syntax;

  std::vector<Argument> positionals_;
  std::vector<Argument> keywords_;
  std::vector<Argument> defaults_;
};

/// A range of types or columns as decks write it: 2, *, 2*, *4 or 2*4.
struct IndexRange {
  int first = 1;
  int last = 0;

  /// `what` names it in messages, such as "atom type"; `count` is how many there are.
  static IndexRange parse(std::string_view word, int count, std::string_view what);
  static int single(std::string_view word, int count, std::string_view what);
};

}  // namespace mote
