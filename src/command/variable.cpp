#include "comm/shared_text.h"
#include "command/command.h"
#include "deck/typography.h"
#include "io/data_line.h"

namespace mote {
namespace {

template <Variable::Style style>
void define_with_words(Job& job, const Arguments& arguments) {
  job.variables.define(arguments["name"].word(),
                       {style,
                        style == Variable::Style::index ? arguments["value"].words
                                                        : std::vector{joined(arguments["text"].words)},
                        job.where});
}

void define_loop(Job& job, const Arguments& arguments) {
  const bool has_start = arguments.given("M");
  const std::int64_t first = has_start ? arguments["N"].integer() : 1;
  const std::int64_t last = arguments[has_start ? "M" : "N"].integer();
  if (last < first) fail("a loop from {} to {} is empty; guard it with an if command", first, last);
  const auto digits = static_cast<int>(arguments.given("pad") ? std::to_string(last).size() : 0);
  job.variables.define(arguments["name"].word(), {Variable::Style::loop, {}, job.where, first, last, digits});
}

void define_string(Job& job, const Arguments& arguments) {
  job.variables.define(arguments["name"].word(),
                       {Variable::Style::string,
                        {substituted_text(arguments["text"].word(), job.variables.substitutes())},
                        job.where});
}

void define_format(Job& job, const Arguments& arguments) {
  static_cast<void>(PrintfFormat(arguments["format"].word()));
  job.variables.define(
      arguments["name"].word(),
      {Variable::Style::format, {arguments["variable"].word(), arguments["format"].word()}, job.where});
}

void define_from_file(Job& job, const Arguments& arguments) {
  if (job.variables.has(arguments["name"].word())) return;
  std::vector<std::string> values;
  for (const std::string& line : read_lines(job.comm, arguments["path"].word())) {
    const std::string plain = with_plain_typography(line);
    if (const std::string_view value = trimmed(std::string_view(plain).substr(0, plain.find('#')));
        !value.empty()) {
      values.emplace_back(value);
    }
  }
  if (values.empty()) fail("'{}' holds no values; put one on each line", arguments["path"].word());
  job.variables.define(arguments["name"].word(), {Variable::Style::file, values, job.where});
}

void define_world(Job& job, const Arguments& arguments) {
  if (arguments["value"].words.size() > 1) {
    fail(
        "mote runs one partition, so a variable of style world takes one value; start a job for each, with "
        "-var");
  }
  job.variables.define(arguments["name"].word(),
                       {Variable::Style::world, arguments["value"].words, job.where});
}

void define_internal(Job& job, const Arguments& arguments) {
  job.variables.define(arguments["name"].word(),
                       {Variable::Style::internal, arguments["value"].words, job.where});
}

/// A line for each set, in the form of Variable::words.
std::string sets_in_atom_file(const std::string& path) {
  TextFile file(path);
  DataLine line(file);
  std::string sets;
  while (line.read()) {
    line.require_columns(1, "a set begins with the number of its lines alone");
    const std::int64_t count = line.integer_at(0, "the number of lines", 0, largest_atom_id);
    std::map<AtomId, double> values;
    for (std::int64_t k = 0; k < count; ++k) {
      if (!line.read())
        line.refuse(fmt::format("the last set has {} lines, not {}; correct its count", k, count));
      line.require_columns(2, "it should hold an atom ID and a value");
      values[line.integer_at(0, "an atom ID", 1, largest_atom_id)] = line.real_at(1, "the value");
    }
    for (const auto& [id, value] : values) sets += fmt::format("{} {} ", id, value);
    sets += '\n';
  }
  if (sets.empty())
    fail("'{}' holds no values; give a count, and that many lines of an atom ID and a value", path);
  return sets;
}

void define_from_atom_file(Job& job, const Arguments& arguments) {
  if (job.variables.has(arguments["name"].word())) return;
  std::string sets;
  job.comm.on_root([&] { sets = sets_in_atom_file(arguments["path"].word()); });
  job.variables.define(arguments["name"].word(),
                       {Variable::Style::atomfile, broadcast_lines(job.comm, std::move(sets)), job.where});
}

void delete_variable(Job& job, const Arguments& arguments) { job.variables.remove(arguments["name"].word()); }

Command variable_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                      std::vector<Parameter> parameters, std::vector<Keyword> keywords = {}) {
  parameters.insert(parameters.begin(), {arg::id("name"), arg::literal(style)});
  return {"variable", run, Stage::any, Effect::changes_settings,
          Syntax(std::move(summary), std::move(parameters), std::move(keywords))};
}

Parameter formula_text() { return arg::word("text").repeated().means("the formula, which may hold spaces"); }

const bool variable_registered = commands().add({
    variable_form("index", define_with_words<Variable::Style::index>,
                  "Texts for next to go through. Does nothing if the variable exists, so -var overrides it.",
                  {arg::word("value").repeated()}),
    variable_form("loop", define_loop, "The integers from 1 to N, or from N to M, for next to go through.",
                  {arg::integer("N").at_least(0), arg::integer("M").at_least(0).optional()},
                  {{"pad", {}, "give all the same number of digits"}}),
    variable_form("file", define_from_file, "The lines of a file, for next to go through.",
                  {arg::word("path")}),
    variable_form("atomfile", define_from_atom_file, "Sets of values by atom ID, for next to go through.",
                  {arg::word("path")}),
    variable_form("world", define_world,
                  "One text, since there is one partition. Does nothing if the variable exists.",
                  {arg::word("value").repeated()}),
    variable_form("internal", define_internal, "One number, which a later line or a command may replace.",
                  {arg::real("value")}),
    variable_form("string", define_string, "One text, which a later line may replace.", {arg::word("text")}),
    variable_form("getenv", define_with_words<Variable::Style::getenv>,
                  "The value of an environment variable; empty if it is not set.",
                  {arg::word("text").means("its name")}),
    variable_form("format", define_format, "The value of another variable, in a C format.",
                  {arg::id("variable"), arg::word("format")}),
    variable_form("equal", define_with_words<Variable::Style::equal>,
                  "A formula for one number, evaluated at each use.", {formula_text()}),
    variable_form("vector", define_with_words<Variable::Style::vector>,
                  "A formula for a vector, or a list such as [1,2,3].", {formula_text()}),
    variable_form("atom", define_with_words<Variable::Style::atom>, "A formula for one number an atom.",
                  {formula_text()}),
    variable_form("delete", delete_variable, "Forgets a variable.", {}),
});

}  // namespace
}  // namespace mote
