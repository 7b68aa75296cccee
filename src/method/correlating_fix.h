#pragma once

#include "method/averaging.h"

namespace mote {

/// A fix that samples global values every Nevery steps, and sums products of earlier and later ones.
class CorrelatingFix : public Fix {
 public:
  /// Chooses the pairs of values.
  static Keyword type_keyword();

  CorrelatingFix(const Identity& identity, const Arguments& arguments, const Context& context);

  void keep(State& state) final;
  void begin_run() final;
  [[nodiscard]] bool is_due(Step step) const final;
  void first_step() final;
  void end_of_step() final;

 protected:
  using Sample = std::vector<double>;
  using RecentSamples = std::deque<Sample>;  ///< the latest first

  [[nodiscard]] const Clock& clock() const { return clock_; }
  [[nodiscard]] Step every() const { return every_; }
  [[nodiscard]] Step frequency() const { return frequency_; }
  [[nodiscard]] int pair_count() const { return static_cast<int>(pairs_.size()); }

  /// Constructors call this last, so that a mistake in the line destroys no file. The last title is followed
  /// by the names of the pairs.
  void open_file(const Arguments& arguments, const Context& context, std::vector<std::string> titles);
  [[nodiscard]] ResultFile& file() { return *file_; }

  /// Correlates the latest sample with the earlier ones. `sums` has a row for each delay, which ends with its
  /// count and a sum for each pair.
  void add_products(const RecentSamples& recent, int first_delay, Table& sums) const;

  /// For those of a restart file.
  [[nodiscard]] bool are_whole(const RecentSamples& recent) const;

 private:
  virtual void keep_sums(State& state) = 0;
  virtual void add(Sample sample) = 0;
  virtual void forget_recent() = 0;

  /// At each multiple of Nfreq.
  virtual void conclude() = 0;

  const Clock& clock_;
  GlobalValues values_;
  std::vector<std::pair<int, int>> pairs_;  // the earlier value, and the later one
  Step every_;
  Step frequency_;
  Step start_;
  SampleSource source_;
  std::optional<ResultFile> file_;
  std::optional<Step> sampled_at_;
};

}  // namespace mote
