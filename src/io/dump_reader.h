#pragma once

#include "io/dump_parser.h"
#include "run/simulation.h"

namespace mote {

/// Takes the snapshots of some dump files into a simulation, for read_dump and rerun. All ranks make the same
/// calls. The first one reads, and hands each line to the rank that its ID belongs to.
class DumpReader {
 public:
  static Parameter fields();
  static std::vector<Keyword> keywords();

  /// With each * spelt out. A % stays.
  static std::vector<std::string> files_named(Words names, const Communicator& comm);

  /// `files` are those of files_named(), and the arguments hold fields() and keywords().
  DumpReader(std::vector<std::string> files, Arguments arguments, Simulation& simulation);

  /// Goes on to the next snapshot, and returns its step; none after the last.
  std::optional<Step> advance();

  /// How many atoms were treated in each way.
  struct Counts {
    std::int64_t before = 0;
    std::int64_t in_snapshot = 0;
    std::int64_t purged = 0;
    std::int64_t replaced = 0;
    std::int64_t trimmed = 0;
    std::int64_t added = 0;
  };

  /// Gives the simulation the box and the atoms of that snapshot, but not its step.
  Counts load();

  [[nodiscard]] bool reads_forces() const;

 private:
  /// The places of the fields among the values of a record.
  enum Place { x = 0, vx = 3, ix = 6, fx = 9, q = 12, field_count = 13 };

  struct Record {
    AtomId id = 0;
    std::int64_t number = 0;  ///< its place in the snapshot
    int type = 0;
    std::array<double, field_count> values{};
  };

  struct Layout {
    Extent bounds;
    int id = 0;
    int type = 0;
    std::array<int, field_count> columns{};
    std::array<bool, 3> is_scaled{};
    std::array<bool, 3> is_unwrapped{};
  };

  [[nodiscard]] bool adds() const { return !arguments_["add"].is("no"); }
  void open(const std::string& file);
  bool advance_on_root();
  [[nodiscard]] std::string label_of(const std::string& field) const;
  [[nodiscard]] Layout layout_of(const DumpParser& parser) const;
  void check_box(const DumpParser& parser, const Layout& layout);
  [[nodiscard]] Record record_in(const DumpParser& parser, const Layout& layout) const;
  [[nodiscard]] std::vector<Record> read_records(const Layout& layout);
  void store(std::span<const Record> by_row, int first_row, const Layout& layout) const;
  [[nodiscard]] std::int64_t add(std::vector<Record> records, const Layout& layout) const;
  void put_into_box(const Layout& layout) const;

  std::vector<std::string> files_;
  Arguments arguments_;
  Simulation& sim_;
  System& system_;
  const Communicator& comm_;
  std::array<bool, field_count> is_read_{};

  // On the first rank.
  std::size_t next_file_ = 0;
  std::vector<std::unique_ptr<DumpParser>> pieces_;  // of the present file
  bool has_checked_faces_ = false;
};

}  // namespace mote
