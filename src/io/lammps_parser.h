#pragma once

#include <optional>

#include "core/quaternion.h"
#include "io/data_parser.h"
#include "io/lammps_styles.h"

namespace mote {

/// Whether the file begins as LAMMPS's binary restart files do.
bool is_lammps_restart(const std::string& path);

struct LammpsAtom {
  AtomRecord basics;
  Vec3 v;
  Vec3 spin;
  Vec3 half_axes;
  Quaternion orientation;
  std::uint32_t groups = 0;  ///< by LAMMPS's bits
};

struct LammpsBatch {
  std::vector<LammpsAtom> atoms;
  std::vector<LinkRecord> links;
};

/// Reads a binary restart file of LAMMPS, on one rank. Its errors call the file "it".
class LammpsParser {
 public:
  /// What the box needs.
  struct Header {
    Extent bounds;
    ByKind<int> types;
    std::int64_t atoms = 0;
  };

  /// Reads all that comes before the atoms.
  explicit LammpsParser(const std::string& path);

  [[nodiscard]] const Header& header() const { return header_; }
  [[nodiscard]] const std::string& version() const { return version_; }

  // The deck lines that the file amounts to. Their words hold no spaces.
  [[nodiscard]] const std::vector<std::string>& lines_before_box() const { return lines_before_box_; }
  [[nodiscard]] const std::vector<std::string>& lines_after_box() const { return lines_after_box_; }

  /// By bit; empty for one that is free.
  [[nodiscard]] const std::vector<std::string>& groups() const { return groups_; }

  /// The fixes whose state the file holds, as "ID (style)".
  [[nodiscard]] const std::vector<std::string>& fixes() const { return fixes_; }

  /// The force styles whose coefficients LAMMPS has left out, as "pair_style table".
  [[nodiscard]] const std::vector<std::string>& incomplete_styles() const { return incomplete_styles_; }

  /// Adds some more atoms. Returns false if they were the last.
  bool read(LammpsBatch& batch);

 private:
  /// A field of the header. It has one of the three kinds of values.
  struct Entry {
    std::vector<std::int64_t> integers;
    std::vector<double> reals;
    std::string text;
  };

  void read_entry(int tag);
  [[nodiscard]] const Entry& entry(int tag) const;
  [[nodiscard]] std::int64_t integer(int tag, std::int64_t low, std::int64_t high) const;
  void interpret_box();
  void interpret_settings();
  void read_groups();
  void read_type_arrays();
  void read_force_field();
  void read_fixes();
  void read_file_layout();
  void read_trailer();

  bool next_chunk();
  void read_atom(LammpsBatch& batch);
  void read_part(char part, LammpsAtom& atom, std::vector<LinkRecord>& links);
  void read_links(Typed kind, AtomId owner, std::vector<LinkRecord>& links);
  std::int64_t take_integer(std::int64_t low, std::int64_t high);
  Vec3 take_vector();

  std::string path_;
  BinaryInput input_;
  int revision_ = 0;
  std::map<int, Entry> entries_;
  Header header_;
  std::string version_;
  std::vector<std::string> lines_before_box_;
  std::vector<std::string> lines_after_box_;
  std::vector<std::string> groups_;
  std::vector<std::string> fixes_;
  std::vector<std::string> incomplete_styles_;

  std::string atom_parts_;        // a letter for each, in the order of an atom's record
  bool has_old_records_ = false;  // with one for each part of a hybrid style, and each link's fields together
  int image_bits_ = 10;
  bool has_each_link_once_ = true;

  // The atoms lie in a chunk for each rank of the writer, and these perhaps in further files.
  int pieces_ = 0;
  int pieces_opened_ = 0;
  int chunks_left_ = 0;
  std::int64_t chunk_end_ = 0;
  std::int64_t atoms_read_ = 0;
};

}  // namespace mote
