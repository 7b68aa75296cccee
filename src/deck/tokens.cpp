#include "deck/tokens.h"

#include <algorithm>

#include "core/error.h"
#include "core/printf_format.h"
#include "core/text.h"

namespace mote {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// The quote that opens `text`, if any.
std::string_view opening_quote(std::string_view text) {
  if (text.starts_with(R"(""")")) return text.substr(0, 3);
  return text.starts_with('"') || text.starts_with('\'') ? text.substr(0, 1) : std::string_view();
}

/// The first `wanted` outside quotes. A quote that never closes is an ordinary character here.
std::size_t find_unquoted(std::string_view text, char wanted) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == wanted) return at;
    const std::string_view quote = opening_quote(text.substr(at));
    if (quote.empty()) continue;
    if (const auto close = text.find(quote, at + quote.size()); close != nowhere) {
      at = close + quote.size() - 1;
    }
  }
  return nowhere;
}

std::size_t closing_parenthesis(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return at;
  }
  fail("'$(' is never closed; add the missing ')'");
}

class Substitution {
 public:
  Substitution(const Substitutes& substitutes, bool honour_quotes)
      : substitutes_(substitutes), honour_quotes_(honour_quotes) {}

  std::string result;

  void append(std::string_view text, int depth) {
    constexpr int deepest = 32;
    constexpr int most = 1'000'000;
    constexpr std::size_t most_bytes = std::size_t{4} << 20U;
    if (depth > deepest) endless();
    if (depth > 0) added_bytes_ += text.size();
    if (added_bytes_ > most_bytes) {
      fail("the $ substitutions add more than {} MB to this line; check for a variable that grows in a loop",
           most_bytes >> 20U);
    }
    while (!text.empty()) {
      const std::size_t dollar = honour_quotes_ ? find_unquoted(text, '$') : text.find('$');
      result += text.substr(0, dollar);
      if (dollar == nowhere) return;
      if (++count_ > most) endless();
      text.remove_prefix(dollar + 1);
      text.remove_prefix(text.starts_with('(') ? append_formula(text) : append_variable(text, depth));
    }
  }

 private:
  [[noreturn]] static void endless() {
    fail("the $ substitutions never end; check for a variable whose text names itself");
  }

  std::size_t append_formula(std::string_view text) {
    const std::size_t close = closing_parenthesis(text);
    const std::string_view inside = text.substr(1, close - 1);
    const std::size_t colon = inside.find(":%");
    const PrintfFormat format(colon == nowhere ? "%.20g" : inside.substr(colon + 1),
                              PrintfFormat::Kind::real);
    format.append(result, substitutes_.formula(inside.substr(0, colon)));
    return close + 1;
  }

  std::size_t append_variable(std::string_view text, int depth) {
    const bool braced = text.starts_with('{');
    const std::size_t last = braced ? text.find('}') : 0;
    if (last == nowhere) fail("'${{' is never closed; add the missing '}}'");
    const std::string name(braced ? text.substr(1, last - 1) : text.substr(0, 1));
    if (!is_name(name)) fail("'$' must be followed by a letter, a {{name}} or a (formula)");
    append(substitutes_.variable(name), depth + 1);
    return last + 1;
  }

  const Substitutes& substitutes_;
  bool honour_quotes_;
  int count_ = 0;
  std::size_t added_bytes_ = 0;
};

}  // namespace

std::string_view without_comment(std::string_view line) { return line.substr(0, find_unquoted(line, '#')); }

std::string substituted(std::string_view line, const Substitutes& substitutes) {
  Substitution substitution(substitutes, true);
  substitution.append(line, 0);
  return substitution.result;
}

std::string substituted_text(std::string_view text, const Substitutes& substitutes) {
  Substitution substitution(substitutes, false);
  substitution.append(text, 0);
  return substitution.result;
}

std::vector<std::string> words_of(std::string_view line) {
  std::vector<std::string> words;
  while (!(line = trimmed(line)).empty()) {
    const std::string_view quote = opening_quote(line);
    if (quote.empty()) {
      words.emplace_back(line.begin(), std::ranges::find_if(line, is_space));
      line.remove_prefix(words.back().size());
      continue;
    }
    const std::size_t close = line.find(quote, quote.size());
    if (close == nowhere) fail("the quote {} is never closed; add the closing one", quote);
    words.emplace_back(line.substr(quote.size(), close - quote.size()));
    line.remove_prefix(close + quote.size());
    if (!line.empty() && !is_space(line[0])) fail("a closing quote must end its word; put a space after it");
  }
  return words;
}

}  // namespace mote
