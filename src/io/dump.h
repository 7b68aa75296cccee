#pragma once

#include "comm/root_file.h"
#include "io/column_formats.h"
#include "quantity/atom_values.h"
#include "quantity/schedule.h"
#include "run/output.h"

namespace mote {

/// Puts the step in place of a `*`, with at least `digits` digits.
std::string with_step(std::string path, Step step, int digits = 0);

/// What all dump styles share: when to write, to which file, which atoms and in which order.
/// Atoms are sorted by ID unless the deck asks otherwise, so a dump is the same on any number of ranks.
class Dump : public Output {
 public:
  Dump(Identity identity, const Context& context)
      : identity_(std::move(identity)),
        system_(context.system),
        comm_(context.comm),
        disk_(context.disk),
        quantities_(context.quantities) {}

  static std::unique_ptr<Dump> make(const Identity& identity, Definition definition, const Context& context);

  Definition definition;
  Schedule schedule;

  [[nodiscard]] const Identity& identity() const { return identity_; }
  void set_path(const std::string& path);

  /// The keywords of dump_modify, for all styles.
  static const Syntax& modify_syntax();
  void modify(Words words);

  /// For a checkpoint. Loading needs the definition.
  virtual void keep(State& state);

  void begin_run() override;
  void first_step() override { schedule.first_step(quantities_); }
  [[nodiscard]] bool is_due(Step step) const override;
  void write() override;

  /// Writes a frame, whatever the schedule says.
  void write_frame();

  /// The same, unless this step has one already or lies before the first.
  void write_new_frame();

  /// Comes after the last frame, unless the job fails or is to resume.
  virtual void finish() {}

 protected:
  /// This rank's share of one snapshot.
  struct Frame {
    std::int64_t total_atoms = 0;
    std::vector<RowKey> keys;
    std::vector<std::vector<double>> columns;
    std::vector<std::vector<AtomId>>
        identifiers;                 ///< the columns of IDs with all their digits; others are empty
    std::vector<bool> are_integers;  ///< by column
    bool opens_file = false;
  };

  /// As AtomValue names them, or "element" or "typelabel".
  [[nodiscard]] virtual std::vector<std::string> column_names() const = 0;
  virtual void write_to(RootFile& file, const Frame& frame) = 0;

  /// Returns false for a keyword that does not apply to the style.
  virtual bool modify_style(const Argument& keyword) = 0;

  /// The file that the frames go to, if the deck names this one. Fails for a name that the style cannot
  /// serve.
  virtual std::string file_for(const std::string& path);

  /// If so, the file can be neither split, compressed nor added to.
  [[nodiscard]] virtual bool rewrites_its_header() const { return false; }

  /// If not, its rows are something else, and the style captures them itself.
  [[nodiscard]] virtual bool lists_atoms() const { return true; }
  [[nodiscard]] virtual Frame capture() const;

  /// From 1; 0 for the ID, and negative for descending order.
  [[nodiscard]] int sort_column() const { return sort_column_; }

  /// Fails if a name means nothing.
  [[nodiscard]] std::vector<AtomValue> columns() const;
  void write_text_rows(RootFile& file, const Frame& frame, const ColumnFormats& formats) const;

  /// Has the column `element` give the types' labels, or else their numbers, until elements are named.
  void replace_elements(bool with_labels);

  [[nodiscard]] bool has_elements() const;
  [[nodiscard]] Quantities& quantities() const { return quantities_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }
  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  struct Threshold {
    AtomValue value;
    Operation comparison;
    double limit;
  };

  bool modify_common(const Argument& keyword);
  void check_elements() const;

  /// What a column writes for each type, from 0; nothing if it writes numbers.
  [[nodiscard]] std::vector<std::string> words_in(const std::string& column) const;

  void open_file();

  Identity identity_;
  System& system_;
  const Communicator& comm_;
  Disk& disk_;
  Quantities& quantities_;

  std::string path_;
  std::optional<RootFile> file_;
  bool appends_ = false;
  int step_digits_ = 0;
  bool writes_first_ = false;
  Step first_step_ = 0;
  std::optional<Step> last_written_;
  std::optional<std::int64_t> resets_when_written_;

  int sort_column_ = 0;
  Selection selection_{identity_.group.bit};
  std::vector<std::string> elements_;  // by type, from 0
  bool are_elements_labels_ = false;
  std::vector<Threshold> thresholds_;
};

Registry<Style<Dump>>& dump_styles();

}  // namespace mote
