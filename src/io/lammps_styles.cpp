#include "io/lammps_styles.h"

#include <algorithm>
#include <numbers>

#include "io/lammps_layouts.h"

namespace mote {
namespace {

/// A style that is not in the tables. No other vintage will have it either.
class UnknownLayout : public Error {
 public:
  using Error::Error;
};

/// Files do not say which layout a style has, so StyleReader tries each vintage, from the newest.
struct Vintage {
  std::size_t age;  ///< which of a style's layouts

  /// Whether a hybrid style has more than its parts' names: the flags of compute/tally, or bonded settings.
  bool is_hybrid_detailed;
};

class StyleReader {
 public:
  StyleReader(BinaryInput& input, Typed kind, int types, Vintage vintage)
      : input_(input), kind_(kind), types_(types), vintage_(vintage) {}

  LammpsStyle read(const std::string& name) {
    LammpsStyle style = name.starts_with("hybrid") ? read_hybrid(name) : read_single(name);
    require_next_section();
    return style;
  }

 private:
  static constexpr int most = 1'000'000;

  /// A line of coefficients. Its formula stands as a number until the list has been read.
  struct Row {
    std::string types;
    StyleWords words = {};
    std::optional<std::size_t> formula = {};
    int terms = 0;
  };

  [[nodiscard]] bool is_pair() const { return kind_ == Typed::atom; }
  [[nodiscard]] std::string_view prefix() const { return is_pair() ? "pair" : name_of(kind_); }

  [[nodiscard]] const StyleLayout& layout_of(const std::string& name) const {
    const std::vector<const StyleLayout*> found = lammps_layouts_of(kind_, name);
    if (found.empty())
      throw UnknownLayout(fmt::format("it has the {} style {}, which mote cannot read", prefix(), name));
    return *found[std::min(vintage_.age, found.size() - 1)];
  }

  /// Bonded tables had none in the file before the middle of 2019, so the deck has to give the style again.
  [[nodiscard]] bool lacks_settings(const std::string& name) const {
    return name == "table" && !is_pair() && !vintage_.is_hybrid_detailed;
  }

  /// Without the suffix of an accelerator, which some versions write.
  static std::string plain(std::string name) {
    for (const std::string_view suffix :
         {"/omp", "/opt", "/gpu", "/intel", "/kk/host", "/kk/device", "/kk"}) {
      if (name.ends_with(suffix)) name.resize(name.size() - suffix.size());
    }
    return name;
  }

  void read_field(std::string_view field, Row& row) {
    std::string word;
    if (field == "shift" || field == "tail") {
      if (input_.integer(0, 1) == 1) options_ += fmt::format(" {} yes", field);
    } else if (field == "mix") {
      options_ += std::array{"", " mix arithmetic", " mix sixthpower"}[input_.integer(0, 2)];
    } else if (field == "terms") {
      word = std::to_string(row.terms = input_.integer(0, most));
    } else if (field == "formula") {
      row.formula = row.words.size();
      word = std::to_string(input_.integer(0, most));
    } else if (field.find(":int") != std::string_view::npos) {
      word = std::to_string(input_.take<std::int32_t>());
    } else if (field.find(":rad") != std::string_view::npos) {
      word = undone(input_.real() * 180 / std::numbers::pi);
    } else if (field.starts_with('-')) {
      input_.take<double>();  // it may never have been set
    } else {
      word = fmt::format("{}", input_.real());
    }
    if (!word.empty() && !field.starts_with('-')) row.words.push_back(word);
  }

  StyleWords read_fields(Words fields) {
    Row row;
    for (const std::string& field : fields) read_field(field, row);
    return row.words;
  }

  /// Three zeros leave a type's depths as they are.
  StyleWords read_wells(double mu) {
    StyleWords depths(3, "0");
    if (input_.integer(0, 2) == 0) return depths;
    for (std::string& depth : depths) depth = undone(std::pow(input_.real(), -mu));
    return depths;
  }

  std::vector<Row> read_pairs(Words fields, Words settings) {
    const bool has_wells = fields[0] == "wells";
    std::vector<Row> rows;
    for (int i = 1; i <= types_; ++i) {
      const StyleWords wells = has_wells ? read_wells(number_in(settings[2])) : StyleWords();
      for (int j = i; j <= types_; ++j) {
        Row row{fmt::format("{} {}", i, j)};
        bool is_set = true;
        for (const std::string& field : fields.subspan(has_wells ? 1 : 0)) {
          if (field == "set") is_set = input_.integer(0, 1) == 1;
          if (field != "set" && is_set) read_field(field, row);
        }
        if (!is_set) continue;
        if (has_wells) row.words.insert(row.words.begin() + 2, {wells[0], wells[1], wells[2], "0", "0", "0"});
        rows.push_back(std::move(row));
      }
    }
    return rows;
  }

  std::vector<Row> read_bonded_types(Words fields) {
    if (fields.empty()) return {{"*"}};
    input_.require(types_ <= input_.remaining());
    std::vector<Row> rows;
    for (int type = 1; type <= types_; ++type) rows.push_back({std::to_string(type)});
    const auto of_terms =
        std::ranges::find_if(fields, [](const std::string& field) { return field.ends_with("..."); });
    for (const std::string& field : Words(fields.begin(), of_terms)) {
      for (Row& row : rows) read_field(field, row);
    }
    // The file has all terms of one field together, and the command all fields of one term.
    for (Row& row : rows) {
      std::vector<Row> terms(row.terms);
      for (const std::string& field : Words(of_terms, fields.end())) {
        for (Row& term : terms) read_field(field, term);
      }
      for (const Row& term : terms) row.words.insert(row.words.end(), term.words.begin(), term.words.end());
    }
    return rows;
  }

  void read_formulas(std::vector<Row>& rows) {
    StyleWords formulas(input_.integer(0, most));
    input_.integer(0, most);  // the longest
    for (std::string& formula : formulas) formula = read_lammps_word(input_);
    for (Row& row : rows) {
      std::string& word = row.words[row.formula.value()];
      const auto number = static_cast<std::size_t>(number_in(word));
      input_.require(number < formulas.size());
      word = formulas[number];
    }
  }

  LammpsStyle read_single(const std::string& full_name) {
    const std::string name = plain(full_name);
    const StyleLayout& layout = layout_of(name);
    if (lacks_settings(name)) return {{}, false};
    StyleWords settings = read_fields(split(layout.settings));
    const StyleWords all_fields = split(layout.coefficients);
    const auto bar = std::ranges::find(all_fields, "|");
    const Words fields(all_fields.begin(), bar);

    LammpsStyle style{{}, !layout.coefficients.empty()};
    std::vector<Row> rows;
    if (style.has_coefficients) rows = is_pair() ? read_pairs(fields, settings) : read_bonded_types(fields);
    if (std::ranges::count(fields, "formula") > 0) read_formulas(rows);
    if (bar != all_fields.end()) settings = read_fields(Words(bar + 1, all_fields.end()));
    if (layout.mend_settings) layout.mend_settings(settings);

    style.lines.push_back(fmt::format("{}_style {} {}", prefix(), name, joined(settings)));
    if (!options_.empty()) style.lines.push_back("pair_modify" + options_);
    if (types_ == 0) return style;
    for (Row& row : rows) {
      if (layout.mend_coefficients) layout.mend_coefficients(row.words);
      style.lines.push_back(fmt::format("{}_coeff {} {}", prefix(), row.types, joined(row.words)));
    }
    return style;
  }

  struct Part {
    std::string name;
    std::string settings = {};
    std::vector<std::string> modifications = {};  ///< for pair_modify
    std::string factor = {};
  };

  Part read_part() {
    Part part{plain(read_lammps_word(input_))};
    if (lacks_settings(part.name)) return part;
    const StyleLayout& layout = layout_of(part.name);
    StyleWords settings = read_fields(split(layout.settings));
    if (layout.mend_settings && !settings.empty()) layout.mend_settings(settings);
    part.settings = joined(settings);
    if (!options_.empty()) part.modifications.push_back(std::exchange(options_, ""));
    for (const char* weights : {"lj", "coul"}) {
      if (!is_pair() || input_.integer(0, 1) == 0) continue;
      part.modifications.push_back(
          fmt::format("special {} {}", weights, joined(read_fields(split("-self w w w")))));
    }
    return part;
  }

  void read_factors(std::vector<Part>& parts) {
    for (Part& part : parts) part.factor = fmt::format("{}", input_.real());
    std::vector<int> variable_of(parts.size());
    for (int& variable : variable_of) variable = input_.integer(-1, most);
    // Newer files go on to say which of these are of style atom.
    for (std::size_t k = 0; k < parts.size() && vintage_.age == 0; ++k) input_.integer(-1, most);
    StyleWords variables(input_.integer(0, most));
    for (std::string& variable : variables) variable = read_lammps_word(input_);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      input_.require(variable_of[k] < std::ssize(variables));
      if (variable_of[k] >= 0) parts[k].factor = "v_" + variables[variable_of[k]];
    }
  }

  LammpsStyle read_hybrid(const std::string& full_name) {
    const std::string name = plain(full_name);
    if (name != "hybrid" && name != "hybrid/overlay" && name != "hybrid/scaled")
      static_cast<void>(layout_of(name));
    std::vector<Part> parts(input_.integer(1, 1000));
    for (std::size_t k = 0; k < parts.size() && is_pair() && vintage_.is_hybrid_detailed; ++k)
      input_.integer(0, 1);
    for (Part& part : parts) part = read_part();
    if (name == "hybrid/scaled") read_factors(parts);
    if (std::ranges::any_of(parts, [&](const Part& part) { return lacks_settings(part.name); })) {
      return {{}, false};
    }

    LammpsStyle style{{fmt::format("{}_style {}", prefix(), name)}, false};
    std::map<std::string, int> seen;
    for (const Part& part : parts) {
      style.lines[0] += fmt::format(" {} {} {}", part.factor, part.name, part.settings);
      const std::string number =
          std::ranges::count(parts, part.name, &Part::name) > 1 ? std::to_string(++seen[part.name]) : "";
      for (const std::string& modification : part.modifications) {
        style.lines.push_back(fmt::format("pair_modify pair {} {} {}", part.name, number, modification));
      }
    }
    return style;
  }

  /// That is either the style of a later kind, or the end of the styles and the number of fixes.
  void require_next_section() {
    const std::int64_t end = input_.position();
    const auto tag = input_.take<std::int32_t>();
    input_.require(tag == -1 || (tag > lammps_style_tag(kind_) && tag <= lammps_style_tag(Typed::improper)));
    input_.integer(0, 10'000);
    input_.return_to(end);
  }

  BinaryInput& input_;
  Typed kind_;
  int types_;
  Vintage vintage_;
  std::string options_;  // of pair_modify
};

}  // namespace

std::string read_lammps_text(BinaryInput& input) {
  std::string text = input.bytes(input.integer(1, 1'000'000));
  input.require(text.back() == '\0');
  text.pop_back();
  input.require(std::ranges::none_of(text, [](char c) { return c >= 0 && c < ' '; }));
  return text;
}

std::string read_lammps_word(BinaryInput& input) {
  std::string word = read_lammps_text(input);
  input.require(!word.empty() && word.find(' ') == std::string::npos);
  return word;
}

LammpsStyle read_lammps_style(BinaryInput& input, Typed kind, const std::string& name, int types) {
  const std::int64_t start = input.position();
  std::string first_problem;
  for (const Vintage vintage : {Vintage{0, true}, Vintage{1, true}, Vintage{1, false}}) {
    try {
      return StyleReader(input, kind, types, vintage).read(name);
    } catch (const UnknownLayout&) {
      throw;
    } catch (const Error& error) {
      if (first_problem.empty()) first_problem = error.what();
      input.return_to(start);
    }
  }
  fail("{}, in its style {}", first_problem, name);
}

}  // namespace mote
