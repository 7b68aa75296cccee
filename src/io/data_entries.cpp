// The lines within the sections of a data file.
#include <algorithm>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "io/data_parser.h"

namespace mote {
namespace {

AtomId atom_id_at(const DataLine& line, std::size_t column, std::string_view advice = {}) {
  return line.integer_at(column, "the atom ID", 1, largest_atom_id, advice);
}

AtomId molecule_at(const DataLine& line, std::size_t column, std::string_view advice = {}) {
  return line.integer_at(column, "the molecule ID", -largest_atom_id, largest_atom_id, advice);
}

}  // namespace

void DataParser::read_entry(const DataLine& line, DataBatch& batch) {
  if (++lines_read_ > form_.lines) {
    line.refuse(
        fmt::format("section {} has more than the {} lines that the header promises; correct the count there",
                    section_, form_.lines));
  }
  switch (form_.content) {
    case Content::atoms: return read_atom(line, batch);
    case Content::velocities: return read_velocity(line, batch);
    case Content::ellipsoids: return read_ellipsoid(line, batch);
    case Content::links: return read_link(line, batch);
    case Content::extras: return read_extras(line, batch);
    case Content::labels: return read_label(line);
    case Content::by_type:
    case Content::by_pair: return read_type_line(line);
    case Content::unused: return;
  }
}

int DataParser::type_at(const DataLine& line, std::size_t column) const {
  if (const std::optional<int> type = labels_.find(form_.typed, line[column])) return *type;
  const auto kind = static_cast<int>(form_.typed);
  const bool may_be_label = !is_digit(line[column][0]) && !to_real(line[column]);
  if (may_be_label) {
    line.refuse(
        fmt::format("the {} type '{}' is neither a number nor a label that an earlier section {} gives",
                    name_of(form_.typed), line[column].substr(0, 80), label_section_of(form_.typed)));
  }
  constexpr std::array<std::string_view, 5> names{"the atom type", "the bond type", "the angle type",
                                                  "the dihedral type", "the improper type"};
  return static_cast<int>(
      line.integer_at(column, names[kind], 1, header_.types[form_.typed],
                      form_.content == Content::atoms ? column_advice_ : std::string_view()));
}

void DataParser::read_label(const DataLine& line) {
  line.require_columns(2, "a label is given as 'type label'");
  const auto type = static_cast<int>(line.integer_at(0, "the type", 1, form_.lines));
  try {
    labels_.set(form_.typed, type, std::string(line[1]));
  } catch (const Error& error) {
    line.refuse(error.what());
  }
  type_lines_.push_back({section_, line.number(), fmt::format("{} {}", type, line[1])});
}

void DataParser::read_type_line(const DataLine& line) {
  const std::size_t types = std::min<std::size_t>(form_.content == Content::by_pair ? 2 : 1, line.size());
  std::string text;
  for (std::size_t column = 0; column < types; ++column) {
    const std::optional<int> labelled = labels_.find(form_.typed, line[column]);
    text += labelled ? fmt::format("{} ", *labelled) : fmt::format("{} ", line[column]);
  }
  type_lines_.push_back({section_, line.number(), text + line.words_from(types)});
}

void DataParser::read_atom_column(const DataLine& line, std::size_t column, AtomRecord& atom) const {
  using enum AtomColumn;
  const AtomColumn what = columns_[column];
  const auto axis_after = [&](AtomColumn first) { return static_cast<int>(what) - static_cast<int>(first); };
  switch (what) {
    case id: atom.id = atom_id_at(line, column, column_advice_); break;
    case mol: atom.molecule = molecule_at(line, column, column_advice_); break;
    case type: atom.type = type_at(line, column); break;
    case q: atom.charge = line.real_at(column, "the charge"); break;
    case x:
    case y:
    case z: atom.x[axis_after(x)] = line.real_at(column, "a coordinate"); break;
    case diameter: atom.radius = line.real_at(column, "the diameter") / 2; break;
    case ellipsoidflag:
      atom.is_ellipsoid = line.integer_at(column, "the ellipsoid flag", 0, 1, column_advice_) == 1;
      break;
    case density: atom.mass = line.real_at(column, "the density") * mass_per_density(atom.radius); break;
    case rho: static_cast<void>(line.real_at(column, "rho")); break;  // mdpd/rhosum computes it
    default: atom.dipole[axis_after(mux)] = line.real_at(column, "a dipole's component");
  }
}

void DataParser::read_atom(const DataLine& line, DataBatch& batch) {
  const std::size_t plain = columns_.size();
  if (atom_columns_ == 0) atom_columns_ = line.size() == plain + 3 ? plain + 3 : plain;
  if (line.size() != atom_columns_) {
    const std::string& hint = style_hints_.at("Atoms");
    const std::string advice = hint.empty() || hint == style_.first_word()
                                   ? ""
                                   : fmt::format(", and the file is marked as style {}", hint);
    line.require_columns(atom_columns_,
                         fmt::format("atom_style {} has '{}', then ix iy iz on all lines or none{}",
                                     style_.name, joined(style_.data_columns), advice));
  }

  AtomRecord atom;
  std::size_t column = 0;
  atom.line = line.number();
  for (; column < plain; ++column) read_atom_column(line, column, atom);
  if (style_.has_size() && (atom.radius < 0 || atom.mass <= 0 || !std::isfinite(atom.mass))) {
    line.refuse(fmt::format("atom {} needs a density above 0, and a size that is not negative{}", atom.id,
                            column_advice_));
  }
  for (int axis = 0; column < line.size(); ++axis) {
    const auto image = static_cast<int>(
        line.integer_at(column++, "an image flag", -1'000'000'000, 1'000'000'000, column_advice_));
    if (box_.periodic(axis) && axis < box_.dimension) atom.image[axis] = image;
  }

  atom.x = header_.turned_point(atom.x) + shift_;
  atom.dipole = header_.turned(atom.dipole);
  if (box_.dimension == 2) put_into_plane(line, atom);
  try {
    box_.require_near(atom.x, atom.id);
  } catch (const Error& error) {
    line.refuse(error.what());
  }
  box_.wrap(atom.x, atom.image);
  batch.atoms.push_back(atom);
}

void DataParser::put_into_plane(const DataLine& line, AtomRecord& atom) {
  if (!plane_) plane_ = atom.x.z;
  if (std::abs(atom.x.z - *plane_) > 1e-8 * box_.longest_edge() && !std::exchange(is_flattened_, true)) {
    warnings_.push_back(line.located(fmt::format(
        "atom {} has another z than the atoms before it; in a 2d simulation, every z becomes 0", atom.id)));
  }
  atom.x.z = 0;
}

void DataParser::read_velocity(const DataLine& line, DataBatch& batch) const {
  const std::size_t columns = style_.has_size() ? 7 : 4;
  if (line.size() != columns) {
    line.require_columns(columns, fmt::format("a velocity is '{}'", joined(style_.velocity_columns())));
  }
  const auto vector_at = [&](std::size_t first, std::string_view name) {
    return header_.turned(
        {line.real_at(first, name), line.real_at(first + 1, name), line.real_at(first + 2, name)});
  };
  const AtomId id = atom_id_at(line, 0);
  Vec3 v = vector_at(1, "a velocity's component");
  Vec3 spin = style_.has_size() ? vector_at(4, "a spin's component") : Vec3{};
  if (box_.dimension == 2) v.z = spin.x = spin.y = 0;
  batch.velocities.push_back({{v.x, v.y, v.z}, {spin.x, spin.y, spin.z}, id, line.number()});
}

void DataParser::read_ellipsoid(const DataLine& line, DataBatch& batch) const {
  line.require_columns(8, "an ellipsoid is 'id shapex shapey shapez quatw quati quatj quatk'");
  const Vec3 diameters{line.real_at(1, "shapex"), line.real_at(2, "shapey"), line.real_at(3, "shapez")};
  const Quaternion turn{line.real_at(4, "quatw"), line.real_at(5, "quati"), line.real_at(6, "quatj"),
                        line.real_at(7, "quatk")};
  if (std::min({diameters.x, diameters.y, diameters.z}) <= 0) {
    line.refuse("an ellipsoid needs three diameters above 0; for a point, set its flag in Atoms to 0");
  }
  if (!std::isnormal(turn.length())) {
    line.refuse("this quaternion is no rotation; 1 0 0 0 leaves an ellipsoid unturned");
  }
  if (box_.dimension == 2 && (turn.x != 0 || turn.y != 0)) {
    line.refuse("a 2d simulation turns only about z; set quati and quatj to 0");
  }
  batch.ellipsoids.push_back({0.5 * diameters, normalized(turn), atom_id_at(line, 0), line.number()});
}

void DataParser::read_extras(const DataLine& line, DataBatch& batch) const {
  const auto section = std::ranges::find(extras_, section_, &ExtraSection::name);
  const std::vector<std::string>& properties = section->properties;
  if (line.size() != 1 + properties.size()) {
    line.require_columns(1 + properties.size(), fmt::format("its fix has 'id {}'", joined(properties)));
  }
  ExtraRecord record{.id = atom_id_at(line, 0),
                     .line = line.number(),
                     .section = static_cast<int>(section - extras_.begin())};
  for (; record.column < std::ssize(properties); ++record.column) {
    const std::string& name = properties[record.column];
    if (name == "mol") record.molecule = molecule_at(line, record.column + 1);
    record.value = name == "mol" ? 0 : line.real_at(record.column + 1, name);
    batch.extras.push_back(record);
  }
}

void DataParser::read_link(const DataLine& line, DataBatch& batch) const {
  constexpr std::array<std::string_view, 5> layouts{
      "", "a bond is 'id type atom1 atom2'", "an angle is 'id type atom1 atom2 atom3'",
      "a dihedral is 'id type atom1 atom2 atom3 atom4'", "an improper is 'id type atom1 atom2 atom3 atom4'"};
  const int size = atoms_in(form_.typed);
  line.require_columns(2 + size, layouts[static_cast<int>(form_.typed)]);
  static_cast<void>(line.integer_at(0, "the ID", 0, largest_atom_id));
  LinkRecord link{.kind = form_.typed, .type = type_at(line, 1), .line = line.number()};
  for (int k = 0; k < size; ++k) {
    const AtomId id = atom_id_at(line, 2 + k);
    if (std::ranges::find(link.atoms, id) != link.atoms.end()) {
      line.refuse(fmt::format("atom {} stands twice in this line; correct one", id));
    }
    link.atoms[k] = id;
  }
  for (int k = 0; k < size; ++k) {
    link.id = link.atoms[k];
    batch.links.push_back(link);
  }
}

}  // namespace mote
