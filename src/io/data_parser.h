#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "core/box.h"
#include "core/quaternion.h"
#include "io/data_header.h"
#include "system/type_labels.h"

namespace mote {

// Each record keeps its line, for the mistakes that only show when records meet.

struct AtomRecord {
  Vec3 x;
  Vec3 dipole;
  AtomId id = 0;
  AtomId molecule = 0;
  double charge = 0;
  double radius = 0;
  double mass = 0;  ///< an ellipsoid's density, until its shape is known
  std::int64_t line = 0;
  Int3 image;
  int type = 0;
  bool is_ellipsoid = false;
};

struct EllipsoidRecord {
  Vec3 half_axes;
  Quaternion orientation;
  AtomId id = 0;
  std::int64_t line = 0;
};

struct VelocityRecord {
  std::array<double, 3> v{};
  std::array<double, 3> spin{};  ///< a sphere's angular velocity, or an ellipsoid's angular momentum
  AtomId id = 0;
  std::int64_t line = 0;
};

/// A link, addressed to one of its atoms.
struct LinkRecord {
  AtomId id = 0;
  std::array<AtomId, 4> atoms{};
  Typed kind = Typed::bond;
  int type = 0;
  std::int64_t line = 0;
};

/// A section that fix property/atom owns.
struct ExtraSection {
  std::string name;
  std::vector<std::string> properties;
};

/// One value of such a section.
struct ExtraRecord {
  AtomId id = 0;
  double value = 0;
  AtomId molecule = 0;  ///< in place of the value, for the property mol
  std::int64_t line = 0;
  int section = 0;
  int column = 0;
};

/// A line of Masses, of type labels or of a Coeffs section, which all ranks need. Its types are numbers.
struct TypeLine {
  std::string section;
  std::int64_t line = 0;
  std::string text;
};

struct DataBatch {
  std::vector<AtomRecord> atoms;
  std::vector<VelocityRecord> velocities;
  std::vector<EllipsoidRecord> ellipsoids;
  std::vector<LinkRecord> links;
  std::vector<ExtraRecord> extras;
};

/// Reads a LAMMPS data file a batch at a time, on one rank. It checks all that a single line can show.
class DataParser {
 public:
  /// Reads the header. The box gives the dimension and the boundaries.
  DataParser(const std::string& path, AtomStyle style, const Box& box, std::vector<ExtraSection> extras = {});

  [[nodiscard]] const DataHeader& header() const { return header_; }

  /// Before the first read(): the atoms are moved by `shift`, and then wrapped into this box.
  void place_in(const Box& box, const Vec3& shift) {
    box_ = box;
    shift_ = shift;
  }

  /// Returns false once the file has ended, with or after the last batch.
  bool read(DataBatch& batch);

  [[nodiscard]] const std::vector<TypeLine>& type_lines() const { return type_lines_; }

  /// The style that the comment after a section's name gives, by section.
  [[nodiscard]] const std::map<std::string, std::string>& style_hints() const { return style_hints_; }

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  /// What the lines of a section hold.
  enum class Content { atoms, velocities, ellipsoids, links, extras, labels, by_type, by_pair, unused };
  struct SectionForm {
    Content content = Content::unused;
    std::int64_t lines = 0;
    Typed typed = Typed::atom;
  };

  [[nodiscard]] std::map<std::string, SectionForm> section_forms() const;
  [[nodiscard]] bool is_label(std::string_view word, std::size_t column) const;
  [[nodiscard]] bool is_title(const DataLine& line) const;
  void pass_unknown_title();
  void begin_section(DataBatch& batch);
  void pass_line_after_title();
  void end_section(DataBatch& batch);
  void check_sections() const;

  void read_entry(const DataLine& line, DataBatch& batch);
  void read_atom(const DataLine& line, DataBatch& batch);
  void read_atom_column(const DataLine& line, std::size_t column, AtomRecord& atom) const;
  void put_into_plane(const DataLine& line, AtomRecord& atom);
  void read_velocity(const DataLine& line, DataBatch& batch) const;
  void read_ellipsoid(const DataLine& line, DataBatch& batch) const;
  void read_extras(const DataLine& line, DataBatch& batch) const;
  void read_link(const DataLine& line, DataBatch& batch) const;
  void read_label(const DataLine& line);
  void read_type_line(const DataLine& line);
  [[nodiscard]] int type_at(const DataLine& line, std::size_t column) const;

  TextFile file_;
  AtomStyle style_;
  enum class AtomColumn { id, mol, type, q, x, y, z, mux, muy, muz, diameter, ellipsoidflag, density, rho };
  std::vector<AtomColumn> columns_;
  std::string column_advice_;
  Box box_;
  Vec3 shift_;
  std::vector<ExtraSection> extras_;
  DataHeader header_;
  std::map<std::string, SectionForm> forms_;
  TypeLabels labels_;

  DataLine line_;
  DataLine line_after_title_;  // if it may be an entry
  bool has_line_after_title_ = false;

  std::string section_;
  SectionForm form_;
  std::int64_t section_line_ = 0;
  std::int64_t lines_read_ = 0;
  std::size_t atom_columns_ = 0;
  std::optional<double> plane_;  // the z of a 2d system
  bool is_flattened_ = false;
  std::map<std::string, std::string> style_hints_;
  std::vector<TypeLine> type_lines_;
  std::vector<std::string> warnings_;
};

}  // namespace mote
