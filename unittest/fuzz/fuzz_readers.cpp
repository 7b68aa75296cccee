// libFuzzer's entry for the readers of decks, formulas, data files, tables, dumps and restart files. Each
// must give a result or an Error.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <utility>

#include "core/clock.h"
#include "core/text.h"
#include "deck/condition.h"
#include "deck/script.h"
#include "deck/syntax.h"
#include "deck/text_file.h"
#include "deck/typography.h"
#include "deck/variables.h"
#include "io/data_parser.h"
#include "io/dump_parser.h"
#include "io/lammps_parser.h"
#include "io/molecule_file.h"
#include "io/restart_format.h"
#include "modify/definition.h"
#include "potential/table_file.h"

namespace mote::test {
namespace {

class MadeUpScope final : public FormulaScope {
 public:
  double value_of(const Formula& term) override { return static_cast<double>(term.name.size()); }
  std::string environment(const std::string& name) override { return name; }

  [[nodiscard]] FunctionInput input_of(std::string_view function) const override {
    if (function.starts_with("is_")) return FunctionInput::nothing;
    return function.size() % 2 == 1 ? FunctionInput::names : FunctionInput::formulas;
  }

  std::optional<std::vector<double>> vector_of(const Formula& term) override {
    return term.name.starts_with("c_") ? std::optional(std::vector<double>(term.name.size() % 4, 2))
                                       : std::nullopt;
  }
};

/// The path of a file in memory that holds these bytes.
std::string as_file(std::string_view bytes) {
  static const int descriptor = memfd_create("input", 0);
  if (ftruncate(descriptor, 0) != 0 ||
      pwrite(descriptor, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    std::abort();
  }
  return fmt::format("/proc/self/fd/{}", descriptor);
}

std::vector<std::string> lines_in(std::string_view bytes) {
  TextFile file(as_file(bytes));
  std::vector<std::string> lines;
  for (std::string_view line; file.read_line(line);) lines.emplace_back(line);
  return lines;
}

void read_command(Words words, Variables& variables) {
  using enum Variable::Style;
  static const std::map<std::string, Variable::Style> styles{
      {"index", index}, {"string", string}, {"equal", equal}, {"vector", vector}, {"format", format}};
  if (words.size() >= 4 && words[0] == "variable" && styles.contains(words[2]) &&
      (words[2] != "format" || words.size() == 5)) {
    variables.define(words[1], {styles.at(words[2]), {words.begin() + 3, words.end()}});
    static_cast<void>(variables.definitions_behind("v_" + words[1]));
  } else if (words.size() >= 2 && words[0] == "if") {
    is_true(substituted_text(words[1], variables.substitutes()));
  } else if (words.size() >= 2 && words[0] == "next") {
    variables.advance(words[1]);
  } else if (words.size() >= 2 && words[0] == "mass") {
    IndexRange::parse(words[1], 3, "type");
  } else if (!words.empty()) {
    static const Syntax syntax("", {arg::real("T").above(0).or_variable(), arg::integer("N").optional()},
                               {{"format float", {arg::word("text")}},
                                {"d_NAME", {arg::yes_no(), arg::real("x").optional().repeated()}}});
    static_cast<void>(syntax.parse(words[0], words.subspan(1)));
  }
}

void read_deck(std::string_view bytes) {
  MadeUpScope scope;
  Variables variables;
  variables.set_scope(scope);
  Script script("deck", [lines = lines_in(bytes)]() mutable { return std::exchange(lines, {}); });
  while (const std::optional<Location> line = script.next()) {
    try {
      read_command(words_of(substituted(without_comment(line->text), variables.substitutes())), variables);
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): going on reaches more than the first line
    }
  }
}

void read_formula(std::string_view text) {
  MadeUpScope scope;
  Variables variables;
  variables.set_scope(scope);
  const Formula formula = variables.parse(text);
  if (!variables.evaluate_vector(formula) && !std::isfinite(variables.evaluate(formula))) std::abort();
}

void read_data_file(std::string_view bytes) {
  const bool has_shapes = bytes.find("ellipsoids") != std::string_view::npos;
  DataParser parser(as_file(bytes), AtomStyle::named(has_shapes ? "hybrid ellipsoid dipole" : "molecular"),
                    Box(), {{"Extras", {"d_a"}}});
  for (DataBatch batch; parser.read(batch);) {
  }
}

void read_molecule(std::string_view bytes) {
  TypeLabels labels;
  for (const Typed kind : all_typed) labels.set(kind, 1, "C");
  static_cast<void>(read_molecule_file(as_file(bytes), {}, labels));
}

/// The checksum is left out, since it would turn away all that the fuzzer makes.
void read_restart_head(std::string_view bytes) {
  const std::int64_t size =
      RestartHead::head_bytes(bytes.substr(0, RestartHead::preamble_bytes), std::ssize(bytes));
  RestartHead head = RestartHead::decoded(bytes.substr(0, size), std::ssize(bytes));
  if (head.file_bytes(size) != std::ssize(bytes)) std::abort();

  State state(head.sections, State::Direction::load, State::Purpose::restart);
  Box box;
  Clock clock(1);
  std::vector<Saved> saved;
  state("system/box", box);
  state("system/clock", clock);
  state("modify/list", saved);
  if (!state.has("job/variables")) return;
  Variables variables;
  Script deck;
  state("job/variables", variables);
  state("job/frames/0/deck", deck);
  static_cast<void>(variables.definitions_behind("v_" + joined(variables.names(), " v_")));
  while (deck.next()) {
  }
}

void read_lammps_restart(std::string_view bytes) {
  LammpsParser parser(as_file(bytes));
  for (LammpsBatch batch; parser.read(batch); batch = {}) {
  }
}

/// A binary dump is known by its name, so that is a link to the file in memory.
std::string as_binary_dump(std::string_view bytes) {
  const std::string path = as_file(bytes);
  std::filesystem::remove("input.bin");
  std::filesystem::create_symlink(path, "input.bin");
  return "input.bin";
}

void read_dump(std::string_view bytes) {
  const bool is_xyz = !bytes.empty() && is_digit(bytes[0]);
  const bool is_binary = !bytes.empty() && !is_ascii(bytes.substr(0, 1));
  const auto parser = DumpParser::open(is_binary ? as_binary_dump(bytes) : as_file(bytes),
                                       is_xyz ? DumpParser::Format::xyz : DumpParser::Format::native);
  while (parser->next_snapshot()) {
    while (parser->next_atom()) {
      for (int column = 0; column < std::ssize(parser->header().columns); ++column) {
        if (parser->name_at(column).empty() && !std::isfinite(parser->real_at(column))) std::abort();
      }
    }
  }
}

void read_table(std::string_view bytes) {
  using enum TabulatedPotential::Kind;
  const std::vector<std::string> lines = lines_in(bytes);
  for (const auto& [keyword, kind] :
       {std::pair("PLAIN", pair), {"BOND", bond}, {"ANGLE", angle}, {"TWIST", dihedral}}) {
    if (bytes.find(keyword) == std::string_view::npos) continue;
    const auto table = TabulatedPotential::parse("table", lines, keyword, kind);
    static_cast<void>(Spline(table.r, table.energy, 0, 0)(1.0));
  }
}

}  // namespace
}  // namespace mote::test

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace mote::test;
  const char* const name = std::getenv("MOTE_READER");
  static const auto reader =
      std::map<std::string, void (*)(std::string_view)>{
          {"deck", read_deck},         {"formula", read_formula},     {"data", read_data_file},
          {"table", read_table},       {"dump", read_dump},           {"lammps", read_lammps_restart},
          {"molecule", read_molecule}, {"restart", read_restart_head}}
          .at(name ? name : "deck");
  try {
    reader({data, size});
  } catch (const mote::Error&) {  // NOLINT(bugprone-empty-catch): a refusal is a good answer
  }
  return 0;
}
