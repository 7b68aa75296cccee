#include "deck/syntax.h"

#include <algorithm>

#include "core/error.h"

namespace mote {
namespace {

bool may_be_absent(const Parameter& parameter) { return parameter.is_optional || parameter.fallback; }

std::string placeholder(const Parameter& parameter) {
  std::string text = parameter.name;
  if (parameter.type == Parameter::Type::yes_no) text = "yes|no";
  if (parameter.type == Parameter::Type::choice && parameter.words.size() <= 4) {
    text = joined(parameter.words, "|");
  }
  return parameter.is_repeated ? text + "..." : text;
}

std::string usage_of(const Keyword& keyword) {
  std::string text = keyword.name;
  for (const Parameter& value : keyword.values) text += ' ' + placeholder(value);
  return text;
}

Argument default_of(const Keyword& keyword) {
  Argument fallback{keyword.name, {}};
  for (const Parameter& value : keyword.values) {
    if (value.fallback) fallback.words.push_back(*value.fallback);
  }
  return fallback;
}

/// Whether the placeholder leaves something to say about the values that fit.
bool has_hidden_range(const Parameter& parameter) {
  using enum Parameter::Type;
  return parameter.type == real || parameter.type == integer ||
         (parameter.type == choice && parameter.words.size() > 4);
}

std::string help_row(std::string_view term, std::vector<std::string> remarks) {
  std::erase(remarks, "");
  if (remarks.empty()) return fmt::format("  {}\n", term);
  return fmt::format("  {:<24}  {}\n", term, joined(remarks, "; "));
}

}  // namespace

Keyword units_keyword() {
  return {"units", {arg::choice("unit", {"box", "lattice"}).otherwise("lattice")}, "of distances"};
}

std::vector<Keyword> concatenated(std::initializer_list<std::vector<Keyword>> lists) {
  std::vector<Keyword> all;
  for (const std::vector<Keyword>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

class Syntax::Parser {
 public:
  Parser(const Syntax& syntax, std::string_view subject, Words words)
      : syntax_(syntax), subject_(subject), rest_(words) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  Argument positional(const Parameter& parameter) {
    Argument argument{parameter.name, {}};
    if (may_be_absent(parameter) && (done() || keyword_ahead())) return argument;
    if (done()) {
      fail("{}: {} ({}) is missing; the arguments are:{}", subject_, parameter.name, parameter.range(),
           syntax_.usage(""));
    }
    take(parameter, parameter.name, argument);
    return argument;
  }

  Argument keyword() {
    const Keyword* keyword = keyword_ahead();
    if (!keyword) refuse_word();
    const std::size_t length = split(keyword->name).size();
    Argument argument{joined(rest_.first(length)), {}};
    rest_ = rest_.subspan(length);
    for (const Parameter& value : keyword->values) {
      if (value.is_optional && (done() || keyword_ahead())) break;
      const std::string name = keyword->values.size() == 1 ? keyword->name : keyword->name + ' ' + value.name;
      if (done()) {
        fail("{}: {} needs a value ({}); write '{}'", subject_, name, value.range(), usage_of(*keyword));
      }
      take(value, name, argument);
    }
    return argument;
  }

 private:
  /// Keywords are tried in order, so a longer one must be declared before its first word.
  [[nodiscard]] const Keyword* keyword_ahead() const {
    for (const Keyword& keyword : syntax_.keywords_) {
      const std::string_view prefix = std::string_view(keyword.name).substr(0, keyword.name.find("NAME"));
      if (prefix != keyword.name && !done() && rest_.front().starts_with(prefix)) return &keyword;
      const std::vector<std::string> parts = split(keyword.name);
      if (rest_.size() >= parts.size() && std::ranges::equal(parts, rest_.first(parts.size()))) {
        return &keyword;
      }
    }
    return nullptr;
  }

  void take(const Parameter& parameter, std::string_view name, Argument& argument) {
    do {
      const std::string& word = rest_.front();
      if (!parameter.accepts(word)) {
        const std::string guess = suggestion(word, parameter.words, "");
        fail("{}: {} must be {}, not '{}'{}", subject_, name, parameter.range(), word,
             guess.empty() ? comma_advice(word) : "; " + guess);
      }
      argument.words.push_back(word);
      rest_ = rest_.subspan(1);
    } while (parameter.is_repeated && !done() && !keyword_ahead());
  }

  [[noreturn]] void refuse_word() const {
    std::string word = rest_.front();
    if (syntax_.keywords_.empty()) {
      if (syntax_.parameters_.empty()) fail("{} takes no arguments in mote; remove '{}'", subject_, word);
      fail("{} has no keyword or further argument '{}' in mote; it takes:{}", subject_, word,
           syntax_.usage(""));
    }
    std::vector<std::string> names;
    for (const Keyword& keyword : syntax_.keywords_) {
      names.push_back(keyword.name);
      if (rest_.size() > 1 && keyword.name.starts_with(word + " ")) word += " " + rest_[1];
    }
    fail("{} has no keyword '{}' in mote; {}", subject_, word, suggestion(word, names));
  }

  const Syntax& syntax_;
  std::string_view subject_;
  Words rest_;
};

Arguments Syntax::parse(std::string_view subject, Words words) const {
  Arguments arguments;
  Parser parser(*this, subject, words);
  for (const Parameter& parameter : parameters_) {
    Argument argument = parser.positional(parameter);
    if (!argument.empty()) {
      arguments.positionals_.push_back(std::move(argument));
      continue;
    }
    if (parameter.fallback) argument.words.push_back(*parameter.fallback);
    arguments.defaults_.push_back(std::move(argument));
  }
  while (!parser.done()) arguments.keywords_.push_back(parser.keyword());
  for (const Keyword& keyword : keywords_) arguments.defaults_.push_back(default_of(keyword));
  return arguments;
}

std::string Syntax::usage(std::string_view lead) const {
  std::string text(lead);
  for (const Parameter& parameter : parameters_) {
    text += may_be_absent(parameter) ? " [" + placeholder(parameter) + "]" : " " + placeholder(parameter);
  }
  return keywords_.empty() ? text : text + " [keyword ...]";
}

std::string Syntax::help(std::string_view lead, bool with_keywords) const {
  std::string text = usage(lead) + "\n";
  if (!summary_.empty()) text += "  " + summary_ + "\n";
  for (const Parameter& parameter : parameters_) {
    if (parameter.meaning.empty() && !has_hidden_range(parameter) && !parameter.fallback) continue;
    text += help_row(has_hidden_range(parameter) ? parameter.name : placeholder(parameter),
                     {parameter.meaning, has_hidden_range(parameter) ? parameter.range(false) : "",
                      parameter.fallback ? "default " + *parameter.fallback : ""});
  }
  return with_keywords ? text + keyword_help() : text;
}

std::string Syntax::keyword_help() const {
  std::string text = keywords_.empty() ? "" : "keywords:\n";
  for (const Keyword& keyword : keywords_) {
    std::vector<std::string> remarks{keyword.meaning};
    for (const Parameter& value : keyword.values) {
      if (has_hidden_range(value) && value.range(false) != "a number") {
        remarks.push_back(value.name + " is " + value.range(false));
      }
    }
    if (const Argument fallback = default_of(keyword); !fallback.empty()) {
      remarks.push_back(fallback.word().starts_with(' ') ? fmt::format("default '{}'", fallback.word())
                                                         : "default " + joined(fallback.words));
    }
    text += help_row(usage_of(keyword), remarks);
  }
  return text;
}

}  // namespace mote
