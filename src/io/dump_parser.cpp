#include "io/dump_parser.h"

#include <cstring>
#include <limits>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "io/binary_input.h"
#include "io/data_line.h"

namespace mote {
namespace {

constexpr auto last_dump_step = static_cast<Step>(largest_step);

/// What the two text formats share.
class LineParser : public DumpParser {
 public:
  explicit LineParser(const std::string& path) : file_(path), line_(file_) {}

  [[nodiscard]] double real_at(int column) const override {
    return line_.real_at(column, header().columns[column]);
  }

  [[nodiscard]] std::int64_t integer_at(int column, std::int64_t low, std::int64_t high) const override {
    return line_.integer_at(column, header().columns[column], low, high);
  }

  [[nodiscard]] std::string_view name_at(int column) const override {
    return to_real(line_[column]) ? std::string_view() : line_[column];
  }

  [[noreturn]] void refuse(std::string_view problem) const override { line_.refuse(problem); }

 protected:
  [[nodiscard]] DataLine& line() { return line_; }

  void require_line() {
    if (line_.read()) return;
    refuse(
        "the file ends in the middle of a snapshot; remove that one, or have rerun stop earlier with 'last'");
  }

 private:
  TextFile file_;
  DataLine line_;
};

class NativeParser final : public LineParser {
 public:
  using LineParser::LineParser;

 private:
  bool read_header(SnapshotHeader& header) override {
    if (!line().read()) return false;
    std::optional<Step> step;
    std::optional<std::int64_t> atoms;
    for (; line().words_from(0, 2) != "ITEM: ATOMS"; require_line()) {
      const std::string item = line().words_from(0);
      if (item == "ITEM: TIMESTEP") {
        step = next_integer("the step", last_dump_step);
      } else if (item == "ITEM: NUMBER OF ATOMS") {
        atoms = next_integer("the number of atoms", largest_atom_id);
      } else if (item.starts_with("ITEM: BOX BOUNDS")) {
        read_box(header);
      } else if (item == "ITEM: UNITS" || item == "ITEM: TIME") {
        require_line();
      } else {
        refuse(fmt::format(
            "a line such as 'ITEM: TIMESTEP' should stand here, not '{:.80}'; check the number of "
            "atoms above it, or for an xyz file add 'box no format xyz'",
            item));
      }
    }
    if (!step || !atoms) refuse("this snapshot lacks 'ITEM: TIMESTEP' or 'ITEM: NUMBER OF ATOMS'; add it");
    header.step = *step;
    header.atoms = *atoms;
    header.columns = split(line().words_from(2));
    return true;
  }

  std::int64_t next_integer(std::string_view name, std::int64_t most) {
    require_line();
    line().require_columns(1, fmt::format("it should hold only {}", name));
    return line().integer_at(0, name, 0, most);
  }

  void read_box(SnapshotHeader& header) {
    if (line().words_from(3, 1) == "abc")
      refuse("mote reads no general triclinic box; dump an orthogonal one");
    const bool has_tilts = line().words_from(3, 1) == "xy";
    header.faces = line().words_from(has_tilts ? 6 : 3);
    Extent& bounds = header.bounds.emplace();
    for (int axis = 0; axis < 3; ++axis) {
      require_line();
      line().require_columns(has_tilts ? 3 : 2, "it should hold the bounds of the box along one axis");
      bounds.lo[axis] = line().real_at(0, "a bound");
      bounds.hi[axis] = line().real_at(1, "a bound");
      if (has_tilts && line().real_at(2, "a tilt") != 0) header.is_tilted = true;
    }
  }

  void read_atom() override {
    require_line();
    if (line()[0] == "ITEM:") {
      refuse(fmt::format("the snapshot above has {} atoms, not {}; correct its number of atoms",
                         atom_number() - 1, header().atoms));
    }
    line().require_columns(header().columns.size(), "each name after 'ITEM: ATOMS' needs a value");
  }
};

/// Its snapshots count as the steps 0, 1, 2 and so on, and its lines as the IDs.
class XyzParser final : public LineParser {
 public:
  using LineParser::LineParser;

  [[nodiscard]] std::int64_t integer_at(int column, std::int64_t low, std::int64_t high) const override {
    return column == id_column ? atom_number() : LineParser::integer_at(column, low, high);
  }

  [[nodiscard]] double real_at(int column) const override {
    return column == id_column ? static_cast<double>(atom_number()) : LineParser::real_at(column);
  }

  [[nodiscard]] std::string_view name_at(int column) const override {
    return column == id_column ? std::string_view() : LineParser::name_at(column);
  }

 private:
  static constexpr int id_column = 4;

  bool read_header(SnapshotHeader& header) override {
    if (!line().read()) return false;
    line().require_columns(1, "a snapshot of an xyz file begins with the number of atoms alone");
    header.atoms = line().integer_at(0, "the number of atoms", 0, largest_atom_id);
    header.step = snapshots_++;
    header.columns = split("type x y z id");
    line().read_any();  // the comment, which may be blank
    return true;
  }

  void read_atom() override {
    require_line();
    if (line().size() < id_column) line().require_columns(id_column, "an atom has an element, x, y and z");
  }

  Step snapshots_ = 0;
};

class BinaryParser final : public DumpParser {
 public:
  explicit BinaryParser(std::string path) : path_(std::move(path)) {
    explained([&] { input_.emplace(path_); });
  }

  [[nodiscard]] double real_at(int column) const override {
    if (!std::isfinite(row_[column])) refuse(header().columns[column] + " is not a finite number");
    return row_[column];
  }

  [[nodiscard]] std::int64_t integer_at(int column, std::int64_t low, std::int64_t high) const override {
    const double value = row_[column];
    if (value != std::floor(value) || value < static_cast<double>(low) || value > static_cast<double>(high)) {
      refuse(fmt::format("{} must be an integer from {} to {}, not {}", header().columns[column], low, high,
                         value));
    }
    return static_cast<std::int64_t>(value);
  }

  [[noreturn]] void refuse(std::string_view problem) const override {
    fail("{}, step {}: {}", path_, header().step, problem);
  }

 private:
  static constexpr int most = std::numeric_limits<int>::max();

  template <class Work>
  void explained(const Work& work) const {
    try {
      work();
    } catch (const Error& error) {
      fail("cannot read the binary dump '{}': {}; binary2txt of LAMMPS may turn what is sound into text",
           path_, error.what());
    }
  }

  bool read_header(SnapshotHeader& header) override {
    explained([&] {
      input_->require(values_left_ == 0);
      for (; chunks_left_ > 0; --chunks_left_) input_->integer(0, 0);
    });
    if (input_->remaining() == 0) return false;
    explained([&] { read_fields(*input_, header); });
    return true;
  }

  void read_fields(BinaryInput& input, SnapshotHeader& header) {
    const auto marker = input.take<std::int64_t>();
    if (marker >= 0 || marker < -16) fail("it does not name its columns, as those since late 2020 do");
    input.require(input.bytes(-marker).starts_with("DUMP"));
    input.integer(1, 1);  // the byte order
    input.integer(2, 2);  // the revision
    header.step = input.take<std::int64_t>();
    header.atoms = input.take<std::int64_t>();
    input.require(header.step >= 0 && header.step <= last_dump_step && header.atoms >= 0);
    const bool has_tilts = input.integer(0, 1) == 1;
    for (int face = 0; face < 6; ++face) {
      if (face == 2 || face == 4) header.faces += ' ';
      header.faces += faces_by_number[input.integer(0, 3)];
    }
    Extent& bounds = header.bounds.emplace();
    for (int axis = 0; axis < 3; ++axis) {
      bounds.lo[axis] = input.real();
      bounds.hi[axis] = input.real();
    }
    for (int k = 0; k < 3 && has_tilts; ++k) header.is_tilted = input.real() != 0 || header.is_tilted;
    const int columns = input.integer(1, most);
    input.skip(input.integer(0, most));                 // the units
    if (input.take<char>() != 0) input.take<double>();  // the time
    header.columns = split(input.bytes(input.integer(0, most)));
    input.require(std::ssize(header.columns) == columns);
    row_.resize(columns);
    chunks_left_ = input.integer(0, most);
  }

  void read_atom() override {
    explained([&] {
      for (; values_left_ == 0; --chunks_left_) {
        input_->require(chunks_left_ > 0);
        values_left_ = input_->integer(0, most);
      }
      values_left_ -= std::ssize(row_);
      input_->require(values_left_ >= 0);
      const std::string bytes = input_->bytes(std::ssize(row_) * std::int64_t{sizeof(double)});
      std::memcpy(row_.data(), bytes.data(), bytes.size());
    });
  }

  std::string path_;
  std::optional<BinaryInput> input_;
  std::vector<double> row_;

  // Each rank of the writer has left a chunk.
  int chunks_left_ = 0;
  std::int64_t values_left_ = 0;
};

}  // namespace

std::unique_ptr<DumpParser> DumpParser::open(const std::string& path, Format format) {
  if (format == Format::xyz) return std::make_unique<XyzParser>(path);
  if (is_binary_dump(path)) return std::make_unique<BinaryParser>(path);
  return std::make_unique<NativeParser>(path);
}

bool DumpParser::next_snapshot() {
  while (next_atom()) {
  }
  atoms_read_ = 0;
  header_ = {};
  return read_header(header_);
}

bool DumpParser::next_atom() {
  if (atoms_read_ == header_.atoms) return false;
  ++atoms_read_;
  read_atom();
  return true;
}

}  // namespace mote
