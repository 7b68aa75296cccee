#include "collective/atom_editing.h"
#include "collective/link_editing.h"
#include "collective/particle_shapes.h"
#include "command/command.h"
#include "core/park_miller.h"
#include "method/rotating_atoms.h"
#include "quantity/deck_number.h"
#include "system/selection.h"

namespace mote {
namespace {

/// The bounds of 5, 2*, *9, 2*9 or *.
std::pair<AtomId, AtomId> id_range(const std::string& word) {
  const std::size_t star = word.find('*');
  const auto bound = [&](const std::string& text, AtomId otherwise) {
    if (text.empty() && star != std::string::npos) return otherwise;
    if (!to_integer(text)) fail("set: '{}' is no ID or type; write an integer, or a range such as 2*9", word);
    return *to_integer(text);
  };
  return {bound(word.substr(0, star), 0),
          bound(star == std::string::npos ? word : word.substr(star + 1), largest_atom_id)};
}

/// Carries out one set command. The choice of atoms is kept in a field, since evaluating a variable may move
/// them.
class Setter {
 public:
  Setter(Job& job, const std::string& style, const std::string& id)
      : job_(job), system_(job.system()), is_chosen_(system_.particles, "chosen by set") {
    const auto is_chosen = is_chosen_->write();
    for (const int row : rows_named(style, id)) is_chosen[row] = 1;
  }

  /// Returns the number of settings on this rank.
  std::int64_t apply(const Argument& keyword) {
    const std::string& name = keyword.name;
    if (name == "bond") return retype(system_.topology.bonds, keyword);
    if (name == "angle") return retype(system_.topology.angles, keyword);
    if (name == "dihedral") return retype(system_.topology.dihedrals, keyword);
    if (name == "improper") return retype(system_.topology.impropers, keyword);
    if (name.starts_with("type/")) return retype_at_random(keyword);
    if (name.starts_with("density")) {
      set_density(keyword);
    } else if (name.starts_with("quat") || name == "dipole/random") {
      orient(keyword);
    } else if (name == "type" && !keyword.word().starts_with("v_")) {
      assign_type(keyword.word());
    } else if (name == "mol" && to_exact_integer(keyword.word())) {
      assign_molecule(keyword.integer());
    } else if (system_.box.dimension == 2 && (name == "z" || name == "vz")) {
      stay_in_plane(keyword);
    } else if (keyword.words.size() == 3) {
      assign_vector(keyword);
    } else {
      assign(name == "charge" ? "q" : name, keyword.word());
    }
    return std::ssize(chosen_rows());
  }

 private:
  [[nodiscard]] std::vector<int> rows_named(const std::string& style, const std::string& id) const {
    if (style == "group") return Selection(system_.groups.find(id).bit).rows(system_);
    if (style == "region") return Selection(Groups::all, system_, id).rows(system_);
    if (style == "type") static_cast<void>(system_.types_named(Typed::atom, id));
    const auto [low, high] = id_range(style == "type" ? system_.labels.as_number(Typed::atom, id) : id);
    const std::vector<std::int64_t> numbers =
        AtomProperty::named(style == "atom" ? "id" : style, system_)->integers_on_host(system_);
    std::vector<int> rows;
    for (int i = 0; i < system_.particles.count(); ++i) {
      if (numbers[i] >= low && numbers[i] <= high) rows.push_back(i);
    }
    return rows;
  }

  [[nodiscard]] std::vector<int> chosen_rows() const {
    const auto is_chosen = is_chosen_->read();
    std::vector<int> rows;
    for (int i = 0; i < system_.particles.count(); ++i) {
      if (is_chosen[i] != 0) rows.push_back(i);
    }
    return rows;
  }

  std::int64_t store(const std::string& property, const std::vector<int>& rows,
                     const std::vector<double>& values) {
    const AtomProperty target = AtomProperty::named(property, system_).value();
    job_.comm.together([&] { target.store(system_, rows, values); });
    system_.note_edit();
    return std::ssize(rows);
  }

  /// For the chosen atoms. It may move them to other rows.
  std::vector<double> values_of(const std::string& word) {
    const std::optional<double> constant = to_real(word);
    Buffer<double> buffer;
    // Only the chosen atoms' values have to be finite, which store() sees to.
    if (!constant) AtomValue(word, job_.sim().quantities).evaluate(buffer, 0);
    const auto each = buffer.read();
    std::vector<double> values;
    for (const int row : chosen_rows()) values.push_back(constant ? *constant : each[row]);
    return values;
  }

  void assign(const std::string& property, const std::string& word) {
    const std::vector<double> values = values_of(word);
    store(property, chosen_rows(), values);
  }

  void assign_type(const std::string& word) {
    const std::string number = system_.labels.as_number(Typed::atom, word);
    if (!to_whole_number(number))
      fail("set: type must be an integer, a type label or v_name, not '{}'", word);
    assign("type", number);
  }

  /// Without the way through a double, which has too few digits.
  void assign_molecule(AtomId id) {
    if (id < -largest_atom_id || id > largest_atom_id)
      fail("set: a molecule ID is at most 2^60; choose a smaller one");
    const std::vector<int> rows = chosen_rows();
    {
      const auto molecule = system_.required_molecule().write();
      for (const int row : rows) molecule[row] = id;
    }
    system_.note_edit();
  }

  void stay_in_plane(const Argument& keyword) {
    const std::vector<double> values = values_of(keyword.word());
    if (job_.comm.sum(std::ssize(values) - std::ranges::count(values, 0.0)) == 0) return;
    job_.log.warn("{}: in a 2d simulation, {} stays 0", job_.where.name(), keyword.name);
  }

  /// The values of each word, all from before any change, and for the same rows.
  std::vector<std::vector<double>> values_of(const Argument& keyword) {
    std::vector<std::vector<double>> columns;
    for (int round = 0; round < 2; ++round) {  // the first has the rows settle
      columns.clear();
      for (const std::string& word : keyword.words) {
        columns.push_back(word == "NULL" ? std::vector<double>() : values_of(word));
      }
    }
    return columns;
  }

  void assign_vector(const Argument& keyword) {
    const std::string prefix =
        keyword.name == "image" ? "i" : (keyword.name == "dipole" ? "mu" : keyword.name);
    const std::vector<std::vector<double>> components = values_of(keyword);
    const std::vector<int> rows = chosen_rows();
    for (int axis = 0; axis < 3; ++axis) {
      if (keyword.word(axis) != "NULL") store(prefix + axis_name(axis), rows, components[axis]);
    }
    if (keyword.name == "shape") job_.comm.together([&] { check_shapes(system_, rows); });
  }

  void set_density(const Argument& keyword) {
    const bool as_discs = keyword.name == "density/disc";
    if (as_discs && system_.box.dimension != 2) fail("set density/disc needs 'dimension 2'; use density");
    const std::vector<double> densities = values_of(keyword.word());
    job_.comm.together([&] { set_densities(system_, chosen_rows(), densities, as_discs); });
    system_.note_edit();
  }

  void orient(const Argument& keyword) {
    const bool is_dipole = keyword.name == "dipole/random";
    require_rotors(system_, is_dipole ? Rotor::dipole : Rotor::ellipsoid, "set " + keyword.name);
    const std::vector<std::vector<double>> values = values_of(keyword);
    job_.comm.together([&] {
      const std::vector<int> rows = chosen_rows();
      if (is_dipole) return set_random_dipoles(system_, rows, keyword.integer(), keyword.real(1));
      if (keyword.name == "quat/random") return set_random_orientations(system_, rows, keyword.integer());
      std::vector<Vec3> axes;
      for (std::size_t k = 0; k < rows.size(); ++k)
        axes.push_back({values[0][k], values[1][k], values[2][k]});
      set_orientations(system_, rows, axes, values[3]);
    });
    system_.note_edit();
  }

  std::int64_t retype_at_random(const Argument& keyword) {
    const int type = system_.type_named(Typed::atom, keyword.word());
    const std::int64_t seed = keyword.integer(2);
    std::vector<int> rows = chosen_rows();
    if (keyword.name == "type/fraction") {
      const auto x = system_.particles.x.read();
      std::erase_if(rows, [&](int row) { return ParkMiller(seed, x[row]).uniform() > keyword.real(1); });
    } else {
      const std::int64_t candidates = job_.comm.sum(std::ssize(rows));
      const auto count = static_cast<std::int64_t>(
          keyword.real(1) * (keyword.name == "type/ratio" ? static_cast<double>(candidates) : 1));
      if (count > candidates) fail("set type/subset: only {} atoms are chosen, not {}", candidates, count);
      rows = choose_at_random(system_, job_.comm, rows, count, NoiseStream(seed, Purpose::set_type).at(type));
    }
    return store("type", rows, std::vector<double>(rows.size(), type));
  }

  /// Of the links whose atoms are all chosen.
  template <int size>
  std::int64_t retype(Links<size>& links, const Argument& keyword) {
    const int type = system_.type_named(links.kind, keyword.word());
    const std::vector<int> is_chosen =
        of_members<int>(links, system_.particles, job_.comm, is_chosen_->read().span());
    const auto id = system_.particles.id.read();
    const auto slots = links.field.write();
    std::int64_t count = 0;
    for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
      if (std::ranges::count(std::span(is_chosen).subspan(slot * size, size), 0) > 0 || !slots[slot].exists())
        continue;
      slots[slot].type = type;
      count += slots[slot].atoms[Link<size>::keeper] == id[slot / links.field.width()];
    }
    return count;
  }

  Job& job_;
  System& system_;
  ScopedField<int> is_chosen_;
};

void set_properties(Job& job, const Arguments& arguments) {
  if (arguments.keywords().empty()) fail("set has nothing to set; add a keyword such as 'type 2'");
  Setter setter(job, arguments["style"].word(), arguments["ID"].word());
  job.log.line("Setting atom values ...");
  for (const Argument& keyword : arguments.keywords()) {
    job.log.line("  {} settings made for {}", job.comm.sum(setter.apply(keyword)), keyword.name);
  }
}

Syntax set_syntax() {
  const Parameter seed = arg::integer("seed").above(0).at_most(ParkMiller::modulus - 1);
  const Parameter fraction = arg::real("fraction").at_least(0).at_most(1);
  const auto image = [](const char* name) { return arg::integer(name).or_word("NULL").or_variable(); };
  const auto number = [](const char* name) { return arg::real(name).or_variable(); };
  std::vector<Keyword> keywords{
      {"type", {arg::word("type")}, "a number, a label or v_name"},
      {"type/fraction",
       {arg::word("type"), fraction, seed},
       "each atom with this chance; the same ones as in LAMMPS"},
      {"type/ratio", {arg::word("type"), fraction, seed}, "exactly this share, at random"},
      {"type/subset", {arg::word("type"), arg::integer("N").at_least(0), seed}, "exactly N, at random"},
      {"mol", {arg::integer("ID").or_variable()}},
      {"image", {image("nx"), image("ny"), image("nz")}},
      {"bond", {arg::word("type")}, "for the bonds whose atoms are all chosen"},
      {"angle", {arg::word("type")}},
      {"dihedral", {arg::word("type")}},
      {"improper", {arg::word("type")}},
      {"diameter", {number("D")}, "of a sphere, whose mass stays"},
      {"shape", {number("A"), number("B"), number("C")}, "the diameters of an ellipsoid, whose mass stays"},
      {"density", {number("value")}, "sets the mass, from the present size"},
      {"density/disc", {number("value")}, "the same, from the area in 2d"},
      {"quat",
       {number("x"), number("y"), number("z"), number("degrees")},
       "an ellipsoid's turn about this axis"},
      {"quat/random", {seed}},
      {"dipole/random", {seed, arg::real("length").above(0)}}};
  for (const char* name : {"dipole", "omega", "angmom"})
    keywords.push_back({name, {number("x"), number("y"), number("z")}});
  for (const char* name : {"x", "y", "z", "vx", "vy", "vz", "charge", "mass", "i_NAME", "d_NAME"}) {
    keywords.push_back({name, {number("value")}});
  }
  return Syntax("Sets properties of some atoms, in box units. A value may be a variable of style atom.",
                {arg::choice("style", {"atom", "type", "mol", "group", "region"}),
                 arg::word("ID").means("a name, or an integer or range such as 2*9")},
                keywords);
}

const bool set_registered =
    commands().add({{"set", set_properties, Stage::after_box, Effect::changes_atoms, set_syntax()}});

}  // namespace
}  // namespace mote
