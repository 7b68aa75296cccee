#pragma once

#include <optional>
#include <string>
#include <vector>

namespace mote {

/// The declaration of one argument: its name, type, range and default.
struct Parameter {
  enum class Type { real, integer, word, id, choice, yes_no, literal };
  struct Limit {
    double value = 0;
    bool included = true;
  };

  std::string name;
  Type type = Type::word;
  std::vector<std::string> words = {};  ///< the choices, or what may stand in place of a number
  std::optional<Limit> low = {};
  std::optional<Limit> high = {};
  std::optional<std::string> fallback = {};
  bool is_optional = false;
  bool is_repeated = false;
  bool takes_variable = false;
  std::string meaning = {};

  [[nodiscard]] Parameter at_least(double value) const;
  [[nodiscard]] Parameter above(double value) const;
  [[nodiscard]] Parameter at_most(double value) const;
  [[nodiscard]] Parameter or_word(std::string word) const;
  [[nodiscard]] Parameter or_variable() const;  ///< v_name is accepted too
  [[nodiscard]] Parameter otherwise(std::string value) const;
  [[nodiscard]] Parameter optional() const;
  [[nodiscard]] Parameter repeated() const;  ///< takes all words up to the next keyword
  [[nodiscard]] Parameter means(std::string text) const;

  [[nodiscard]] bool accepts(const std::string& word) const;

  /// "a number > 0 or NULL". Help leaves out the upper limits that only guard against overflow.
  [[nodiscard]] std::string range(bool with_far_limit = true) const;
};

namespace arg {

Parameter real(std::string name);
Parameter integer(std::string name);
Parameter word(std::string name);
Parameter id(std::string name);  ///< letters, digits and underscores
Parameter choice(std::string name, std::vector<std::string> choices);
Parameter yes_no(std::string name = "flag");
Parameter zero_or_one(std::string name);

/// A fixed word, which tells the forms of a command apart.
Parameter literal(std::string word);

/// A count or seed that must fit 32 bits.
Parameter positive_int(std::string name);

}  // namespace arg

std::optional<bool> to_yes_no(std::string_view word);

/// An integer, however it is spelt: 1e6 counts.
std::optional<std::int64_t> to_whole_number(std::string_view word);

/// The same, but none if the spelling may have lost digits. From 2^53 on, only plain digits count.
std::optional<std::int64_t> to_exact_integer(std::string_view word);

}  // namespace mote
