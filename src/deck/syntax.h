#pragma once

#include <string>
#include <vector>

#include "deck/arguments.h"
#include "deck/parameter.h"

namespace mote {

struct Keyword {
  std::string name;  ///< may be two words, as in "format float"; or a prefix and NAME, as in "d_NAME"
  std::vector<Parameter> values = {};
  std::string meaning = {};
};

/// `units box|lattice`, which many commands have.
Keyword units_keyword();

/// All the keywords of several lists.
std::vector<Keyword> concatenated(std::initializer_list<std::vector<Keyword>> lists);

/// The arguments of a command or style. This one declaration yields parsing, error messages and -help.
class Syntax {
 public:
  Syntax() = default;
  explicit Syntax(std::string summary, std::vector<Parameter> parameters = {},
                  std::vector<Keyword> keywords = {})
      : summary_(std::move(summary)), parameters_(std::move(parameters)), keywords_(std::move(keywords)) {}

  /// `subject` is what stands before these arguments, such as "fix langevin"; messages begin with it.
  [[nodiscard]] Arguments parse(std::string_view subject, Words words) const;

  [[nodiscard]] std::string usage(std::string_view lead) const;
  [[nodiscard]] std::string help(std::string_view lead, bool with_keywords = true) const;
  [[nodiscard]] std::string keyword_help() const;

  [[nodiscard]] const std::string& summary() const { return summary_; }
  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
  [[nodiscard]] const std::vector<Keyword>& keywords() const { return keywords_; }

 private:
  class Parser;

  std::string summary_;
  std::vector<Parameter> parameters_;
  std::vector<Keyword> keywords_;
};

}  // namespace mote
