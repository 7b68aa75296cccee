#include "io/lammps_parser.h"

#include <algorithm>

#include "core/limits.h"
#include "io/dump_parser.h"

namespace mote {
namespace {

constexpr std::string_view lammps_magic{"LammpS RestartT\0", 16};

/// The numbers that stand before the fields. Those that are only passed over have no name.
struct Tag {
  static constexpr int end = -1;
  static constexpr int version = 0;
  static constexpr int units = 4;
  static constexpr int step = 5;
  static constexpr int dimension = 6;
  static constexpr int ranks = 7;
  static constexpr int newton_bond = 10;
  static constexpr int boundary = 14;
  static constexpr int atom_style = 15;
  static constexpr int atoms = 16;
  static constexpr std::array types{17, 19, 22, 25, 28};
  static constexpr int low_corner = 31;
  static constexpr int high_corner = 32;
  static constexpr std::array tilts{33, 34, 35};
  static constexpr int special_lj = 36;
  static constexpr int special_coulomb = 37;
  static constexpr int masses = 38;
  static constexpr int pieces = 44;
  static constexpr int mpi_io = 45;
  static constexpr int chunks = 46;
  static constexpr int chunk = 47;
  static constexpr int image_bytes = 48;
  static constexpr int least_bounds = 49;
  static constexpr int timestep = 50;
  static constexpr int has_ids = 51;
  static constexpr int unsaved_pair_style = 59;
  static constexpr int time = 70;
  static constexpr int step_of_time = 71;
  static constexpr int labels = 72;
};

/// What follows each tag of the header: a text, a 32-bit or a long integer, or a double. Capitals stand for
/// arrays, and a dot for the tags of other sections.
constexpr std::string_view header_kinds =
    "tiiitliiIi"
    "iiiiItlili"
    "iliiliilii"
    "iDDdddDD.."
    "........iD"
    "diiiididi."
    "iiiiiillll"
    "dl.iDi";

/// The parts of an atom's record: charge, molecule, bonds, angles, dihedrals, impropers, radius, mass, spin,
/// dipole and an ellipsoid's shape.
const std::map<std::string, std::string> parts_of_atom_styles{
    {"atomic", ""},     {"charge", "q"},   {"bond", "mB"},       {"angle", "mBA"}, {"molecular", "mBADI"},
    {"full", "qmBADI"}, {"sphere", "rMs"}, {"ellipsoid", "Mse"}, {"dipole", "qd"}};

/// A record begins with its length, position, ID, type, groups, image flags and velocity.
constexpr int common_words = 11;
constexpr std::int64_t word_bytes = 8;

/// Stands for those words, where a record has them again.
constexpr char repeated_beginning = '+';

std::string parts_in_record(Words style, bool has_old_records) {
  std::string parts;
  const Words names = style.subspan(style[0] == "hybrid" ? 1 : 0);
  for (const std::string& word : names) {
    if (to_integer(word)) continue;  // the flag of spheres
    const auto found = parts_of_atom_styles.find(word.substr(0, word.find("/kk")));
    if (found == parts_of_atom_styles.end()) fail("it has the atom style {}, which mote lacks", word);
    if (has_old_records) {
      if (&word != &names.front()) parts += repeated_beginning;
      parts += found->second;
      continue;
    }
    std::ranges::copy_if(found->second, std::back_inserter(parts),
                         [&](char part) { return parts.find(part) == std::string::npos; });
  }
  if (!has_old_records && std::erase(parts, 'e') > 0) parts += 'e';
  return parts;
}

}  // namespace

bool is_lammps_restart(const std::string& path) {
  std::string start(lammps_magic.size(), ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == lammps_magic;
}

LammpsParser::LammpsParser(const std::string& path) : path_(path), input_(path) {
  input_.require(input_.bytes(lammps_magic.size()) == lammps_magic);
  if (input_.take<std::int32_t>() != 1) fail("it is damaged, or from a machine with the other byte order");
  revision_ = input_.take<std::int32_t>();
  if (revision_ < 0 || revision_ > 3)
    fail("it has revision {} of the format, and mote knows 0 to 3", revision_);
  for (int tag = 0; (tag = input_.integer(Tag::end, header_kinds.size() - 1)) != Tag::end;) read_entry(tag);
  interpret_box();
  interpret_settings();
  read_groups();
  read_type_arrays();
  read_force_field();
  read_fixes();
  read_file_layout();
}

void LammpsParser::read_entry(int tag) {
  const char kind = header_kinds[tag];
  input_.require(kind != '.' && !entries_.contains(tag));
  Entry& entry = entries_[tag];
  for (int count = kind == 'I' || kind == 'D' ? input_.integer(1, 9) : 1; count > 0; --count) {
    if (kind == 't') entry.text = read_lammps_text(input_);
    if (kind == 'i' || kind == 'I') entry.integers.push_back(input_.take<std::int32_t>());
    if (kind == 'l') entry.integers.push_back(input_.take<std::int64_t>());
    // The least bounds are only set for the faces that have one.
    if (kind == 'd' || kind == 'D')
      entry.reals.push_back(tag == Tag::least_bounds ? input_.take<double>() : input_.real());
  }
  if (tag != Tag::atom_style) return;
  for (int count = input_.integer(0, 100); count > 0; --count) entry.text += ' ' + read_lammps_word(input_);
}

const LammpsParser::Entry& LammpsParser::entry(int tag) const {
  const auto found = entries_.find(tag);
  if (found == entries_.end()) fail("it is damaged or older than 2018: its header lacks field {}", tag);
  return found->second;
}

std::int64_t LammpsParser::integer(int tag, std::int64_t low, std::int64_t high) const {
  const std::int64_t value = entry(tag).integers[0];
  if (value < low || value > high) fail("it is damaged: field {} of its header is {}", tag, value);
  return value;
}

void LammpsParser::interpret_box() {
  for (const int tag : Tag::tilts) {
    if (entry(tag).reals[0] != 0) fail("its box is tilted, which mote's cannot be");
  }
  const std::vector<std::int64_t>& faces = entry(Tag::boundary).integers;
  const std::vector<double>& least = entry(Tag::least_bounds).reals;
  std::string boundary = "boundary";
  input_.require(faces.size() == 6 && least.size() == 6);
  for (int face = 0; face < 6; ++face) {
    const bool is_low = face % 2 == 0;
    const std::vector<double>& corner = entry(is_low ? Tag::low_corner : Tag::high_corner).reals;
    input_.require(corner.size() == 3 && faces[face] >= 0 && faces[face] < std::ssize(faces_by_number));
    const char letter = faces_by_number[faces[face]];
    boundary += fmt::format("{}{}", is_low ? " " : "", letter);
    (is_low ? header_.bounds.lo : header_.bounds.hi)[face / 2] =
        letter == 'm' ? least[face] : corner[face / 2];
  }
  lines_before_box_ = {fmt::format("dimension {}", integer(Tag::dimension, 2, 3)), boundary};
  for (const Typed kind : all_typed) {
    const bool is_atom = kind == Typed::atom;
    header_.types[kind] = static_cast<int>(integer(Tag::types[static_cast<int>(kind)], is_atom ? 1 : 0,
                                                   is_atom ? most_atom_types : most_link_types));
  }
  header_.atoms = integer(Tag::atoms, 0, largest_atom_id);
}

void LammpsParser::interpret_settings() {
  version_ = entry(Tag::version).text;
  if (integer(Tag::has_ids, 0, 1) == 0) fail("its atoms have no IDs");
  image_bits_ = integer(Tag::image_bytes, 4, 8) == 4 ? 10 : 21;
  has_each_link_once_ = integer(Tag::newton_bond, 0, 1) == 1;
  const std::vector<std::string> style = split(entry(Tag::atom_style).text);
  input_.require(!style.empty());
  // The records changed in June 2020, a month before the revision did.
  has_old_records_ = revision_ < 2 && version_.find("Jun 2020") == std::string::npos;
  atom_parts_ = parts_in_record(style, has_old_records_);

  const Step step = integer(Tag::step, 0, static_cast<Step>(largest_step));
  const double timestep = entry(Tag::timestep).reals[0];
  const bool has_time = entries_.contains(Tag::time);
  const double time =
      (has_time ? entry(Tag::time).reals[0] : 0) +
      timestep * static_cast<double>(step - (has_time ? integer(Tag::step_of_time, 0, step) : 0));
  lines_before_box_.insert(
      lines_before_box_.end(),
      {"units " + entry(Tag::units).text, "atom_style " + joined(style), fmt::format("timestep {}", timestep),
       fmt::format("reset_timestep {} time {}", step, time)});
  const std::vector<double>& lj = entry(Tag::special_lj).reals;
  const std::vector<double>& coulomb = entry(Tag::special_coulomb).reals;
  input_.require(lj.size() == 3 && coulomb.size() == 3);
  lines_before_box_.push_back(fmt::format("special_bonds lj {} {} {} coul {} {} {}", lj[0], lj[1], lj[2],
                                          coulomb[0], coulomb[1], coulomb[2]));
}

void LammpsParser::read_groups() {
  constexpr std::size_t most_groups = 32;
  for (int left = input_.integer(1, most_groups); left > 0;) {
    input_.require(groups_.size() < most_groups);
    const std::int64_t start = input_.position();
    if (input_.take<std::int32_t>() == 0) {
      groups_.emplace_back();
      continue;
    }
    input_.return_to(start);
    groups_.push_back(read_lammps_word(input_));
    --left;
  }
  input_.require(groups_[0] == "all");
}

void LammpsParser::read_type_arrays() {
  const int types = header_.types[Typed::atom];
  for (int tag = 0; (tag = input_.take<std::int32_t>()) != Tag::end;) {
    input_.require(tag == Tag::masses || tag == Tag::labels);
    if (tag == Tag::masses) {
      input_.integer(types, types);
      for (int type = 1; type <= types; ++type) {
        if (const auto mass = input_.take<double>(); mass != 0) {
          lines_after_box_.push_back(fmt::format("mass {} {}", type, mass));
        }
      }
    } else if (input_.integer(0, 1) == 1) {
      for (const Typed kind : all_typed) {
        for (int type = 1; type <= header_.types[kind]; ++type) {
          const std::string label = read_lammps_text(input_);
          if (!label.empty())
            lines_after_box_.push_back(fmt::format("labelmap {} {} {}", name_of(kind), type, label));
        }
      }
    }
  }
}

void LammpsParser::read_force_field() {
  for (int tag = 0; (tag = input_.take<std::int32_t>()) != Tag::end;) {
    const std::string name = read_lammps_word(input_);
    if (tag == Tag::unsaved_pair_style) {
      incomplete_styles_.push_back("pair_style " + name);
      continue;
    }
    const auto* const kind = std::ranges::find(all_typed, tag, lammps_style_tag);
    input_.require(kind != all_typed.end());
    const LammpsStyle style = read_lammps_style(input_, *kind, name, header_.types[*kind]);
    lines_after_box_.insert(lines_after_box_.end(), style.lines.begin(), style.lines.end());
    if (style.has_coefficients) continue;
    incomplete_styles_.push_back(
        fmt::format("{}_style {}", *kind == Typed::atom ? "pair" : name_of(*kind), name));
  }
}

void LammpsParser::read_fixes() {
  for (const bool is_per_atom : {false, true}) {
    for (int count = input_.integer(0, 10'000); count > 0; --count) {
      const std::string id = read_lammps_word(input_);
      const std::string label = fmt::format("{} ({})", id, read_lammps_word(input_));
      if (std::ranges::count(fixes_, label) == 0) fixes_.push_back(label);
      const auto size = input_.take<std::int32_t>();
      if (!is_per_atom) input_.skip(size);
    }
  }
}

void LammpsParser::read_file_layout() {
  constexpr int most_ranks = 100'000'000;
  for (int tag = 0; (tag = input_.take<std::int32_t>()) != Tag::end;) {
    input_.require(tag == Tag::pieces || tag == Tag::mpi_io);
    const int value = input_.integer(0, most_ranks);
    if (tag == Tag::pieces) pieces_ = value;
    if (tag == Tag::mpi_io && value != 0) fail("it was written through MPI-IO, in a layout that mote lacks");
  }
  if (pieces_ == 0) chunks_left_ = static_cast<int>(integer(Tag::ranks, 1, most_ranks));
  if (pieces_ > 0) read_trailer();
}

void LammpsParser::read_trailer() {
  if (revision_ > 0) input_.require(input_.bytes(lammps_magic.size()) == lammps_magic);
}

bool LammpsParser::next_chunk() {
  while (chunks_left_ == 0) {
    if (pieces_ == 0) read_trailer();
    if (pieces_opened_ == pieces_) return false;
    std::string piece = path_;
    const std::size_t sign = piece.rfind("base");
    if (sign == std::string::npos)
      fail("its atoms are in further files, and its name has lost the word 'base'");
    piece.replace(sign, 4, std::to_string(pieces_opened_++));
    if (!std::ifstream(piece)) fail("its atoms are in further files, of which '{}' is missing", piece);
    input_ = BinaryInput(piece);
    input_.integer(Tag::chunks, Tag::chunks);
    chunks_left_ = input_.integer(0, std::numeric_limits<int>::max());
  }
  --chunks_left_;
  input_.integer(Tag::chunk, Tag::chunk);
  const int words = input_.integer(0, std::numeric_limits<int>::max());
  if (words * word_bytes > input_.remaining()) fail("it is cut short or damaged, among its atoms");
  chunk_end_ = input_.position() + words * word_bytes;
  return true;
}

bool LammpsParser::read(LammpsBatch& batch) {
  constexpr std::size_t batch_size = 32768;
  while (batch.atoms.size() < batch_size) {
    if (input_.position() < chunk_end_) {
      read_atom(batch);
    } else if (!next_chunk()) {
      if (atoms_read_ != header_.atoms)
        fail("it is damaged: it has {} atoms, not {}", atoms_read_, header_.atoms);
      return false;
    }
  }
  return true;
}

std::int64_t LammpsParser::take_integer(std::int64_t low, std::int64_t high) {
  const auto value = input_.take<std::int64_t>();
  input_.require(value >= low && value <= high);
  return value;
}

Vec3 LammpsParser::take_vector() { return {input_.real(), input_.real(), input_.real()}; }

void LammpsParser::read_atom(LammpsBatch& batch) {
  const std::int64_t start = input_.position();
  const double words = input_.real();
  input_.require(words >= common_words && words * word_bytes <= static_cast<double>(chunk_end_ - start));
  LammpsAtom& atom = batch.atoms.emplace_back();
  atom.basics.x = take_vector();
  atom.basics.id = take_integer(1, largest_atom_id);
  atom.basics.type = static_cast<int>(take_integer(1, header_.types[Typed::atom]));
  atom.groups = static_cast<std::uint32_t>(input_.take<std::int64_t>());
  auto image = input_.take<std::uint64_t>();
  for (int axis = 0; axis < 3; ++axis, image >>= image_bits_) {
    const std::uint64_t range = std::uint64_t{1} << image_bits_;
    atom.basics.image[axis] = static_cast<int>(image % range) - static_cast<int>(range / 2);
  }
  atom.v = take_vector();
  std::vector<LinkRecord> links;
  for (const char part : atom_parts_) read_part(part, atom, links);
  batch.links.insert(batch.links.end(), links.begin(), links.end());
  // What is left belongs to fixes.
  const std::int64_t rest = start + static_cast<std::int64_t>(words) * word_bytes - input_.position();
  input_.require(rest == 0 || !fixes_.empty());
  input_.skip(rest);
  ++atoms_read_;
}

void LammpsParser::read_part(char part, LammpsAtom& atom, std::vector<LinkRecord>& links) {
  AtomRecord& basics = atom.basics;
  switch (part) {
    case repeated_beginning: return input_.skip(common_words * word_bytes);
    case 'q': basics.charge = input_.real(); return;
    case 'm': basics.molecule = take_integer(0, largest_atom_id); return;
    case 'r': basics.radius = input_.real(); return input_.require(basics.radius >= 0);
    case 'M': basics.mass = input_.real(); return input_.require(basics.mass > 0);
    case 's': atom.spin = take_vector(); return;
    case 'd': basics.dipole = take_vector(); return input_.skip(word_bytes);  // its length
    case 'e':
      if (take_integer(0, 1) == 0) return;
      atom.half_axes = take_vector();
      atom.orientation = {input_.real(), input_.real(), input_.real(), input_.real()};
      return input_.require(std::min({atom.half_axes.x, atom.half_axes.y, atom.half_axes.z}) > 0);
    default: return read_links(link_kinds.at(std::string_view("BADI").find(part)), basics.id, links);
  }
}

void LammpsParser::read_links(Typed kind, AtomId owner, std::vector<LinkRecord>& links) {
  // The parts of an old hybrid style may each have the same ones.
  std::erase_if(links, [&](const LinkRecord& link) { return link.kind == kind; });
  const int size = atoms_in(kind);
  const int fields = kind == Typed::bond ? 2 : 1 + size;  // a bond leaves out its owner
  const std::int64_t count = take_integer(0, input_.remaining() / (fields * word_bytes));
  std::vector<std::int64_t> values(count * fields);
  for (std::int64_t& value : values) value = take_integer(-most_link_types, largest_atom_id);

  for (std::int64_t k = 0; k < count; ++k) {
    const auto field = [&](int which) {
      return values[has_old_records_ ? k * fields + which : which * count + k];
    };
    input_.require(std::abs(field(0)) <= header_.types[kind]);
    LinkRecord link{.atoms = {owner}, .kind = kind, .type = static_cast<int>(std::abs(field(0)))};
    for (int which = 1; which < fields; ++which) link.atoms[size - fields + which] = field(which);
    const std::span atoms = std::span(link.atoms).first(size);
    for (const AtomId id : atoms) input_.require(id > 0 && std::ranges::count(atoms, id) == 1);
    const bool is_repeat =
        !has_each_link_once_ && (kind == Typed::bond ? owner > atoms[1] : owner != atoms[1]);
    if (is_repeat || link.type == 0) continue;  // that of a broken bond
    for (const AtomId id : atoms) {
      link.id = id;
      links.push_back(link);
    }
  }
}

}  // namespace mote
