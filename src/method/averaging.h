// What the ave/* fixes share: when they sample, how they combine results, and the file they write.
#pragma once

#include <deque>
#include <optional>

#include "comm/root_file.h"
#include "core/printf_format.h"
#include "modify/fix.h"
#include "quantity/quantities.h"

namespace mote {

/// Nrepeat samples, Nevery steps apart, that end on each multiple of Nfreq.
class Sampling {
 public:
  /// Nevery, Nrepeat and Nfreq, followed by `rest`.
  static std::vector<Parameter> parameters(std::vector<Parameter> rest);

  static std::vector<Keyword> keywords();

  Sampling(const Arguments& arguments, Step now);

  /// Goes on where the last run stopped. If the step count has jumped, it drops the samples so far.
  void begin_run(Step now);

  [[nodiscard]] bool is_due(Step step) const { return step == next_; }
  [[nodiscard]] bool is_first_sample() const { return taken_ == 0; }
  [[nodiscard]] std::int64_t repeats() const { return repeats_; }

  /// Counts a sample, and returns whether it was the last of its average.
  bool take();

  void keep(State& state);

 private:
  void plan_from(Step now);

  Step every_;
  std::int64_t repeats_;
  Step frequency_;
  Step start_;
  Step next_ = 0;
  Step planned_at_ = 0;
  std::int64_t taken_ = 0;
};

/// The `ave` keyword: each result alone, the mean of all so far, or the mean of the last few.
class ResultHistory {
 public:
  static std::vector<Keyword> keywords();
  explicit ResultHistory(const Arguments& arguments);

  /// Adds a result, and returns the sum of those that count.
  std::vector<double> add(const std::vector<double>& result);
  void keep(State& state);
  [[nodiscard]] double count() const { return static_cast<double>(count_); }
  [[nodiscard]] bool combines() const { return window_ != 1; }
  [[nodiscard]] bool is_running() const { return window_ == 0; }

 private:
  std::size_t window_ = 1;  // 0 for all
  std::deque<std::vector<double>> recent_;
  std::vector<double> total_;
  std::size_t count_ = 0;
};

/// The keywords file, append, overwrite and title1 to title3.
class ResultFile {
 public:
  static std::vector<Keyword> keywords();

  /// `titles` are the default header lines, and `lead` is what follows them.
  ResultFile(const Arguments& arguments, const Communicator& comm, Disk& disk,
             std::vector<std::string> titles, std::string_view lead = {});

  void keep(State& state);

  [[nodiscard]] bool is_wanted() const { return file_.has_value(); }
  void write(std::string_view block);

 private:
  std::optional<RootFile> file_;
  bool overwrites_;
  std::string latest_;  // if it overwrites
};

/// What samples were taken of. Those in a restart file are only picked up by a fix that takes the same.
class SampleSource {
 public:
  SampleSource(const Identity& identity, const Arguments& arguments, const Quantities& quantities);
  void require_same(State& state) const;

 private:
  const Quantities& quantities_;
  std::string arguments_;  // without those about the file
};

/// Whether evaluating what a text names may read a fix, perhaps the very one that asks.
bool may_read_a_fix(const std::string& text, const Quantities& quantities);

Keyword mode_keyword();
Keyword number_format_keyword();

/// The global values that a fix samples: single numbers, or vectors.
class GlobalValues {
 public:
  static Parameter parameter();
  GlobalValues(const Arguments& arguments, Quantities::Shape shape, Quantities& quantities);

  [[nodiscard]] int count() const { return static_cast<int>(names_.size()); }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] const std::vector<bool>& extensive() const { return extensive_; }

  /// The rows of a sample, if that is known without taking one, or else 0.
  [[nodiscard]] int known_rows() const;

  /// The rows that a sample would have now, or 0 if only a fix could tell.
  [[nodiscard]] int present_rows() const;
  void check() const;

  /// A column for each value.
  [[nodiscard]] Table sample() const;

  /// All numbers, one value after another; the vectors may differ in length.
  [[nodiscard]] std::vector<double> sample_all() const;

 private:
  [[nodiscard]] std::vector<double> sample_of(const Reference& reference) const;

  Quantities& quantities_;
  Quantities::Shape shape_;
  std::vector<std::string> names_;
  std::vector<Reference> references_;
  std::vector<bool> extensive_;
};

/// A fix that makes a result of each series of samples, and may write it to a file.
class AveragingFix : public Fix {
 public:
  AveragingFix(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}}),
        clock_(context.system.clock),
        comm_(context.comm),
        disk_(context.disk),
        source_(identity, arguments, context.quantities),
        sampling_(arguments, clock_.step()) {}

  void keep(State& state) final;
  void begin_run() final;
  [[nodiscard]] bool is_due(Step step) const final { return sampling_.is_due(step); }
  void first_step() final;
  void end_of_step() final;

 protected:
  /// Constructors call this last, so that a mistake in the line destroys no file.
  void open_file(const Arguments& arguments, std::vector<std::string> titles, std::string_view lead = {}) {
    file_.emplace(arguments, comm_, disk_, std::move(titles), lead);
  }
  [[nodiscard]] double repeats() const { return static_cast<double>(sampling_.repeats()); }

 private:
  virtual void keep_sums(State& state) = 0;
  virtual void check_inputs() = 0;
  virtual void sample(bool is_first) = 0;
  virtual void conclude() = 0;
  [[nodiscard]] virtual std::string result_text(Step step) const = 0;

  const Clock& clock_;
  const Communicator& comm_;
  Disk& disk_;
  SampleSource source_;
  Sampling sampling_;
  std::optional<ResultFile> file_;
};

}  // namespace mote
