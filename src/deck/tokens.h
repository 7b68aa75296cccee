// From a command's text to its words: comments, $ substitution and quotes.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace mote {

/// Supplies the text for $x and ${name}, and the value of $(formula).
struct Substitutes {
  std::function<std::string(const std::string& name)> variable;
  std::function<double(std::string_view formula)> formula;
};

std::string_view without_comment(std::string_view line);

/// Replaces each $ outside quotes. What a variable puts in is searched again, as in LAMMPS.
std::string substituted(std::string_view line, const Substitutes& substitutes);

/// The same for a text to be printed, in which quotes are ordinary characters.
std::string substituted_text(std::string_view text, const Substitutes& substitutes);

/// Splits at blanks. Single, double or triple quotes make one word, and are removed.
std::vector<std::string> words_of(std::string_view line);

}  // namespace mote
