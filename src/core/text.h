// Words, numbers and suggestions.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mote {

using Words = std::span<const std::string>;

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_name_character(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// Letters, digits and underscores: what the ID of a fix, a group or a variable consists of.
bool is_name(std::string_view text);

bool is_ascii(std::string_view text);

std::string_view trimmed(std::string_view text);
std::vector<std::string> split(std::string_view text);
std::string joined(Words words, std::string_view separator = " ");

/// "a, b or c"
std::string listed(Words words, std::string_view conjunction = "or");

/// H:MM:SS
std::string clock_time(double seconds);

/// In seconds, from 90s, 15m, 2h, 1d, SS, MM:SS, HH:MM:SS or D-HH:MM:SS.
std::optional<double> to_duration(std::string_view word);

/// A finite number that fills the whole word. Fortran's 1.0D0 counts.
std::optional<double> to_real(std::string_view word);
std::optional<std::int64_t> to_integer(std::string_view word);

/// For a word that is no number: a remark to append if it looks like one with a decimal comma.
std::string comma_advice(std::string_view word);

/// "did you mean 'x'?" if a known word is close to `word`, or else `otherwise`.
std::string suggestion(std::string_view word, Words known, std::string_view otherwise);

/// The same, falling back on a list of the known words.
std::string suggestion(std::string_view word, Words known);

}  // namespace mote
