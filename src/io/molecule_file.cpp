#include "io/molecule_file.h"

#include <set>

#include "core/limits.h"
#include "core/text.h"
#include "io/data_line.h"

namespace mote {
namespace {

class MoleculeReader {
 public:
  MoleculeReader(const std::string& path, const MoleculeOptions& options, const TypeLabels& labels)
      : file_(path),
        options_(options),
        labels_(labels),
        line_(file_, [this](std::string_view word, std::size_t /*column*/) {
          return labels_.find(typed_, word).has_value();
        }) {}

  Molecule read() {
    std::string_view title;
    if (!file_.read_line(title)) fail("'{}' is empty; check the file name", file_.path());
    if (trimmed(title).starts_with('{') && file_.path().ends_with(".json")) {
      fail("mote reads no molecules in JSON; write '{}' in the native format", file_.path());
    }
    while (line_.read() && !line_.begins_with_name()) read_header_line();
    if (counts_[Typed::atom] == 0) {
      line_.refuse(
          "the header gives no 'N atoms'; note that the first line of a molecule file is a title, and is "
          "skipped");
    }
    while (line_.size() > 0) read_section();
    check_sections();
    for (const auto& [index, atom] : atoms_) molecule_.atoms.push_back(atom);
    centre_and_scale();
    return std::move(molecule_);
  }

 private:
  /// So that a wrong count cannot exhaust the memory.
  static constexpr std::int64_t most_entries = 10'000'000;

  void read_header_line() {
    for (const Typed kind : all_typed) {
      if (line_.words_from(1, 1) != fmt::format("{}s", name_of(kind))) continue;
      counts_[kind] = static_cast<int>(
          line_.integer_at(0, fmt::format("the number of {}s", name_of(kind)), 0, most_entries));
      return;
    }
    if (line_.words_from(1, 1) == "fragments") {
      fragments_ = static_cast<int>(line_.integer_at(0, "the number of fragments", 0, most_entries));
    } else if (line_.words_from(1, 1) == "mass") {
      molecule_.whole.mass = std::pow(options_.scale, 3) * line_.real_at(0, "the mass");
      if (!(*molecule_.whole.mass > 0)) line_.refuse("the mass must be positive");
    } else if (line_.words_from(3, 1) == "com") {
      read_scaled(molecule_.whole.centre.emplace(), "the centre", options_.scale);
    } else if (line_.words_from(6, 1) == "inertia") {
      read_scaled(molecule_.whole.inertia.emplace(), "the inertia", std::pow(options_.scale, 5));
    } else {
      line_.refuse(
          fmt::format("'{}' is no header line of a molecule file; one reads 'N atoms' or 'N bonds', without "
                      "types or a box",
                      line_.words_from(0).substr(0, 80)));
    }
  }

  void read_scaled(std::span<double> values, std::string_view name, double factor) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = factor * line_.real_at(k, name);
  }

  using AtomReader = std::function<void(Molecule::Atom&)>;

  /// The sections with a line for each atom, and their columns; 0 if those vary.
  std::map<std::string, std::pair<std::size_t, AtomReader>> atom_sections() {
    const auto vector = [this] {
      return Vec3{line_.real_at(1, "x"), line_.real_at(2, "y"), line_.real_at(3, "z")};
    };
    const auto size = [this](std::string_view name) {
      if (line_.real_at(1, name) < 0) line_.refuse(fmt::format("{} cannot be negative", name));
      return line_.real_at(1, name);
    };
    const AtomReader unused = [](Molecule::Atom& /*atom*/) {};
    return {
        {"Coords", {4, [=](Molecule::Atom& atom) { atom.x = vector(); }}},
        {"Dipoles", {4, [=](Molecule::Atom& atom) { atom.dipole = vector(); }}},
        {"Types", {2, [this](Molecule::Atom& atom) { atom.type = type_at(1); }}},
        {"Molecules",
         {2,
          [this](Molecule::Atom& atom) {
            atom.molecule = line_.integer_at(1, "the molecule ID", 1, most_entries);
          }}},
        {"Charges", {2, [this](Molecule::Atom& atom) { atom.charge = line_.real_at(1, "the charge"); }}},
        {"Diameters",
         {2, [=, this](Molecule::Atom& atom) { atom.radius = options_.scale * size("the diameter") / 2; }}},
        {"Masses",
         {2,
          [=, this](Molecule::Atom& atom) { atom.mass = std::pow(options_.scale, 3) * size("the mass"); }}},
        {"Special Bond Counts", {4, unused}},
        {"Special Bonds", {0, unused}},
        {"Shake Flags", {2, unused}},
        {"Shake Atoms", {0, unused}},
        {"Shake Bond Types", {0, unused}}};
  }

  void read_section() {
    const std::string name = line_.words_from(0);
    if (!sections_.insert(name).second)
      line_.refuse(fmt::format("section {} comes twice; merge the two", name));
    const auto* const kind = std::ranges::find(link_kinds, name, [](Typed of) { return title_of(of) + 's'; });
    typed_ = kind == link_kinds.end() ? Typed::atom : *kind;
    if (typed_ != Typed::atom) return read_entries(name, counts_[typed_], [&] { read_link(); });
    if (name == "Fragments") return read_entries(name, fragments_, [] {});

    const auto sections = atom_sections();
    const auto found = sections.find(name);
    if (found == sections.end()) {
      std::vector<std::string> known{"Bonds", "Angles", "Dihedrals", "Impropers", "Fragments"};
      for (const auto& [title, form] : sections) known.push_back(title);
      line_.refuse(fmt::format("a molecule file has no section '{}'; {}", name.substr(0, 80),
                               suggestion(name, known)));
    }
    std::vector<bool> is_given(counts_[Typed::atom]);
    read_entries(name, counts_[Typed::atom], [&] {
      const auto& [columns, read_atom] = found->second;
      if (columns > 0) {
        line_.require_columns(columns,
                              fmt::format("a line of section {} has the atom's ID and its value", name));
      }
      const int atom = atom_at(0);
      if (is_given[atom])
        line_.refuse(fmt::format("atom {} stands twice in section {}; correct one", atom + 1, name));
      is_given[atom] = true;
      read_atom(atoms_[atom]);
    });
  }

  void read_entries(const std::string& section, int count, const std::function<void()>& read_entry) {
    for (int k = 0; k < count; ++k) {
      if (!line_.read() || (line_.begins_with_name() && section != "Fragments")) {
        line_.refuse(
            fmt::format("section {} has {} lines, but the header promises {}; correct the count there",
                        section, k, count));
      }
      read_entry();
    }
    if (line_.read() && !line_.begins_with_name()) {
      line_.refuse(fmt::format(
          "section {} has more than the {} lines that the header promises; correct the count there", section,
          count));
    }
  }

  void read_link() {
    const int size = atoms_in(typed_);
    line_.require_columns(2 + size, fmt::format("it is 'id type' and then {} atoms", size));
    Molecule::Link link{typed_, type_at(1)};
    for (int k = 0; k < size; ++k) {
      link.atoms[k] = atom_at(2 + k);
      if (std::count(link.atoms.begin(), link.atoms.begin() + k, link.atoms[k]) > 0) {
        line_.refuse(fmt::format("atom {} stands twice in this line; correct one", link.atoms[k] + 1));
      }
    }
    molecule_.links.push_back(link);
  }

  [[nodiscard]] int atom_at(std::size_t column) const {
    return static_cast<int>(line_.integer_at(column, "the atom ID", 1, counts_[Typed::atom])) - 1;
  }

  [[nodiscard]] int type_at(std::size_t column) const {
    if (const std::optional<int> type = labels_.find(typed_, line_[column])) return *type;
    if (!to_real(line_[column])) {
      line_.refuse(fmt::format(
          "no {0} type has the label '{1}'; put 'labelmap {0} TYPE {1}' before the molecule command",
          name_of(typed_), line_[column].substr(0, 80)));
    }
    return options_.type_offsets[typed_] +
           static_cast<int>(line_.integer_at(column, "the type", 1, most_link_types));
  }

  void check_sections() const {
    std::vector<std::string> needed{"Coords", "Types"};
    for (const Typed kind : link_kinds) {
      if (counts_[kind] > 0) needed.push_back(title_of(kind) + 's');
    }
    for (const std::string& name : needed) {
      if (!sections_.contains(name))
        line_.refuse(fmt::format("the file ends without a section {}; add it", name));
    }
  }

  void centre_and_scale() {
    Vec3 sum;
    for (const Molecule::Atom& atom : molecule_.atoms) sum += options_.scale * atom.x;
    if (!std::isfinite(squared(sum)))
      fail("the coordinates of '{}' are too large; check them, and the scale", file_.path());
    for (Molecule::Atom& atom : molecule_.atoms)
      atom.x = options_.scale * atom.x - sum / counts_[Typed::atom];
    for (int axis = 0; axis < 3 && molecule_.whole.centre; ++axis)
      (*molecule_.whole.centre)[axis] -= sum[axis] / counts_[Typed::atom];
  }

  TextFile file_;
  const MoleculeOptions& options_;
  const TypeLabels& labels_;
  Typed typed_ = Typed::atom;
  DataLine line_;
  ByKind<int> counts_;
  int fragments_ = 0;
  std::set<std::string> sections_;
  std::map<int, Molecule::Atom> atoms_;  // it grows with the lines, whatever the header promises
  Molecule molecule_;
};

}  // namespace

Molecule read_molecule_file(const std::string& path, const MoleculeOptions& options,
                            const TypeLabels& labels) {
  return MoleculeReader(path, options, labels).read();
}

}  // namespace mote
