#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/vec3.h"

namespace mote {

inline bool is_binary_dump(std::string_view path) {
  return path.ends_with(".bin") || path.ends_with(".lammpsbin");
}

/// LAMMPS's binary files number the kinds of faces in this order.
inline constexpr std::string_view faces_by_number = "pfsm";

struct SnapshotHeader {
  Step step = 0;
  std::int64_t atoms = 0;
  std::optional<Extent> bounds;
  bool is_tilted = false;
  std::string faces;  ///< as Box::face_letters(), if the file has them
  std::vector<std::string> columns;
};

/// Goes through one dump file, on one rank. Its errors name the file.
class DumpParser {
 public:
  enum class Format { native, xyz };
  static std::unique_ptr<DumpParser> open(const std::string& path, Format format);
  virtual ~DumpParser() = default;

  /// Passes over the atoms that have not been read. False at the end of the file.
  bool next_snapshot();
  [[nodiscard]] const SnapshotHeader& header() const { return header_; }

  /// False after the snapshot's last one.
  bool next_atom();

  // The columns of that atom.
  [[nodiscard]] virtual double real_at(int column) const = 0;
  [[nodiscard]] virtual std::int64_t integer_at(int column, std::int64_t low, std::int64_t high) const = 0;

  /// Empty unless the column holds a name, such as that of an element.
  [[nodiscard]] virtual std::string_view name_at(int /*column*/) const { return {}; }

  [[noreturn]] virtual void refuse(std::string_view problem) const = 0;

 protected:
  /// Counting from 1.
  [[nodiscard]] std::int64_t atom_number() const { return atoms_read_; }

 private:
  virtual bool read_header(SnapshotHeader& header) = 0;
  virtual void read_atom() = 0;

  SnapshotHeader header_;
  std::int64_t atoms_read_ = 0;
};

}  // namespace mote
