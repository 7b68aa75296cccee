#include "io/lammps_styles.h"

#include <algorithm>
#include <numbers>

#include "core/text.h"

namespace mote {
namespace {

using StyleWords = std::vector<std::string>;

/// How a style lies in the file. A field is a double that becomes a word of the command, unless its name has
/// one of these marks:
///
///   name:int      an integer          name:rad    an angle, which the command has in degrees
///   -name         left out            name...     one for each of the type's `terms`, which come before it
///   shift, mix, tail                  the flags of pair_modify
///   set           a pair's further fields only follow if this is 1
///   wells         before each row of pairs, a flag and perhaps three well depths of its type
///   formula       the number of a text in a list, which comes after all types
///   |             the fields after it come last of all, and belong to the settings
///
/// Pair styles have all fields of one pair together, and bonded styles all types of one field.
struct StyleLayout {
  std::string_view names;
  std::string_view settings;
  std::string_view coefficients;

  // For words that the command has in another order or form.
  void (*mend_settings)(StyleWords& words) = nullptr;
  void (*mend_coefficients)(StyleWords& words) = nullptr;
};

double number_in(const std::string& word) { return to_real(word).value_or(0); }

/// Leaves out the last digits, which undoing LAMMPS's arithmetic has spoilt.
std::string undone(double value) { return fmt::format("{:.15g}", value); }

void last_goes_first(StyleWords& words) { std::ranges::rotate(words, words.end() - 1); }

void name_choice(std::string& word, std::string_view choices) {
  const StyleWords names = split(choices);
  const auto number = static_cast<std::int64_t>(number_in(word));
  if (number >= 0 && number < std::ssize(names)) word = names[number];
}

void name_pair_table(StyleWords& words) { name_choice(words[0], "lookup linear spline bitmap"); }
void name_bonded_table(StyleWords& words) { name_choice(words[0], "linear spline"); }
void name_lepton_offset(StyleWords& words) { name_choice(words[0], "no_offset auto_offset"); }
void name_spica_form(StyleWords& words) { name_choice(words[0], "none lj9_6 lj12_4 lj12_6 lj12_5"); }

void name_wca(StyleWords& words) {
  if (std::exchange(words.back(), "wca") == "0") words.pop_back();
}

void double_upsilon(StyleWords& words) { words[1] = undone(2 * number_in(words[1])); }
void double_first(StyleWords& words) { words[0] = undone(2 * number_in(words[0])); }

void double_all(StyleWords& words) {
  for (std::string& word : words) word = undone(2 * number_in(word));
}

void third_goes_last(StyleWords& words) {
  std::ranges::rotate(words.begin() + 2, words.begin() + 3, words.end());
}

void depth_from_stiffness(StyleWords& words) {
  const double width = number_in(words[1]) - number_in(words[2]);
  words[0] = undone(number_in(words[0]) * width * width);
}

void undo_periodic_scale(StyleWords& words) {
  words[0] = undone(number_in(words[0]) * number_in(words[2]) * number_in(words[2]));
}

// Where a style has changed, its newest layout comes first.
// clang-format off
const std::vector<StyleLayout> pair_layouts{
    {"zero", "cut -coefficients:int", "set cut"},
    {"lj/cut lj96/cut", "cut shift mix tail", "set epsilon sigma cut"},
    {"lj/cut/coul/cut", "cut coulomb_cut shift mix tail", "set epsilon sigma cut coulomb_cut"},
    {"lj/cut/coul/debye", "cut coulomb_cut kappa shift mix", "set epsilon sigma cut coulomb_cut", last_goes_first},
    {"lj/cut/coul/long", "cut coulomb_cut shift mix tail -bits:int -inner", "set epsilon sigma cut"},
    {"lj/cut/dipole/cut", "cut coulomb_cut shift mix", "set epsilon sigma cut coulomb_cut"},
    {"lj/cut/soft", "n alpha cut shift mix tail", "set epsilon sigma lambda cut"},
    {"lj/expand", "cut shift mix tail", "set epsilon sigma delta cut"},
    {"lj/cubic", "mix", "set epsilon sigma -inner -cut"},
    {"lj/smooth lj/gromacs", "inner cut shift mix", "set epsilon sigma inner cut"},
    {"lj/smooth/linear", "cut mix", "set epsilon sigma cut"},
    {"lj/spica lj/sdk", "cut shift mix tail", "set form:int epsilon sigma cut", nullptr, name_spica_form},
    {"mie/cut nm/cut", "cut shift mix tail", "set energy length n m cut"},
    {"wf/cut", "cut -flag:int", "set epsilon sigma nu:int mu:int cut"},
    {"wf/cut", "cut shift mix", "set epsilon sigma nu:int mu:int cut"},
    {"cosine/squared", "cut", "set epsilon sigma cut wca:int", nullptr, name_wca},
    {"colloid", "cut shift mix", "set A sigma d1 d2 cut"},
    {"morse", "cut shift mix", "set D0 alpha r0 cut"},
    {"morse/smooth/linear", "cut mix", "set D0 alpha r0 cut"},
    {"soft", "cut mix", "set A cut"},
    {"gauss", "cut shift mix", "set A B cut"},
    {"gauss/cut", "cut shift mix", "set H r sigma cut"},
    {"yukawa yukawa/colloid", "kappa cut shift mix", "set A cut"},
    {"coul/cut", "cut shift mix", "-scale set cut"},
    {"coul/cut", "cut shift mix", "set cut"},
    {"coul/debye", "cut kappa shift mix", "-scale set cut", last_goes_first},
    {"coul/debye", "cut kappa shift mix", "set cut", last_goes_first},
    {"coul/long", "cut shift mix -bits:int -inner", "set -scale"},
    {"coul/dsf", "alpha cut shift mix", "set"},
    {"dpd", "T cut seed:int mix", "set A gamma cut"},
    {"dpd/tstat", "Tstart Tstop cut seed:int mix", "set gamma cut"},
    {"dpd/ext", "T cut seed:int mix", "set A gamma gammaT ws wsT cut"},
    {"dpd/ext/tstat", "Tstart Tstop cut seed:int mix", "set gamma gammaT ws wsT cut"},
    {"mdpd", "T cut seed:int mix", "set A B gamma cut inner"},
    {"mdpd/rhosum", "", ""},
    {"gayberne", "gamma upsilon mu cut shift mix", "wells set epsilon sigma cut", double_upsilon},
    {"ylz", "cut shift mix", "set epsilon sigma cut zeta mu beta", nullptr, third_goes_last},
    {"lepton", "cut shift", "set cut formula", nullptr, last_goes_first},
    {"table", "form:int N:int -ewald:int -pppm:int -msm:int -dispersion:int -tip4p:int", "", name_pair_table}};

const std::vector<StyleLayout> bond_layouts{
    {"zero", "", "r0"},
    {"harmonic", "", "K r0"},
    {"harmonic/shift harmonic/shift/cut", "", "K r0 rc", nullptr, depth_from_stiffness},
    {"fene", "", "K R0 epsilon sigma"},
    {"fene/expand", "", "K R0 epsilon sigma delta"},
    {"morse", "", "D0 alpha r0"},
    {"quartic", "", "K B1 B2 Rc U0"},
    {"nonlinear", "", "epsilon r0 lambda"},
    {"class2", "", "r0 K2 K3 K4"},
    {"gaussian", "", "T terms A... w... r..."},
    {"lepton", "", "r0 formula -offset | offset:int", name_lepton_offset},
    {"lepton", "", "r0 formula -offset"},
    {"table", "form:int N:int", "", name_bonded_table}};

const std::vector<StyleLayout> angle_layouts{
    {"zero", "", "theta0:rad"},
    {"harmonic cosine/squared cosine/delta dipole", "", "K theta0:rad"},
    {"cosine", "", "K"},
    {"cosine/shift", "", "K -cosine -sine theta0:rad", nullptr, double_first},
    {"cosine/periodic", "", "C B:int n:int", nullptr, undo_periodic_scale},
    {"quartic", "", "K2 K3 K4 theta0:rad", nullptr, last_goes_first},
    {"gaussian", "", "T terms A... w... theta:rad..."},
    {"lepton", "", "theta0:rad formula -offset | offset:int", name_lepton_offset},
    {"lepton", "", "theta0:rad formula -offset"},
    {"table", "form:int N:int", "", name_bonded_table}};

const std::vector<StyleLayout> dihedral_layouts{
    {"zero", "", " "},
    {"harmonic", "", "K d:int n:int"},
    {"opls", "", "K1 K2 K3 K4", nullptr, double_all},
    {"charmm", "", "K n:int d:int weight | -weighted:int"},
    {"fourier", "", "terms K... n:int... d..."},
    {"multi/harmonic", "", "A1 A2 A3 A4 A5"},
    {"nharmonic", "", "terms A..."},
    {"quadratic", "", "K phi0:rad"},
    {"lepton", "", "formula"},
    {"table", "form:int N:int", "", name_bonded_table}};

const std::vector<StyleLayout> improper_layouts{
    {"zero", "", " "},
    {"harmonic", "", "K chi0:rad"},
    {"cvff", "", "K d:int n:int"}};
// clang-format on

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
    const std::array tables{&pair_layouts, &bond_layouts, &angle_layouts, &dihedral_layouts,
                            &improper_layouts};
    std::vector<const StyleLayout*> found;
    for (const StyleLayout& layout : *tables[static_cast<int>(kind_)]) {
      if (std::ranges::count(split(layout.names), name) > 0) found.push_back(&layout);
    }
    if (found.empty())
      throw UnknownLayout(fmt::format("it has the {} style {}, which mote cannot read", prefix(), name));
    return *found[std::min(vintage_.age, found.size() - 1)];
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
    // Bonded tables had no settings in the file before 2019.
    if (name == "table" && !is_pair() && !vintage_.is_hybrid_detailed) return {{}, false};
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
    const StyleLayout& layout = layout_of(part.name);
    if (!is_pair() && !vintage_.is_hybrid_detailed) {
      input_.require(layout.settings.empty());
      return part;
    }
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
