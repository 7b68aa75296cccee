// What the ave/* fixes share: when they sample, how they combine results, and the file they write.
#pragma once

#include <deque>
#include <optional>

#include "comm/root_file.h"
#include "core/printf_format.h"
#include "run/fix.h"

namespace mote {

/// Nrepeat samples, Nevery steps apart, that end on each multiple of Nfreq.
class Sampling {
 public:
  /// Nevery, Nrepeat and Nfreq, followed by `rest`.
  static std::vector<Parameter> parameters(std::vector<Parameter> rest);

  Sampling(const Arguments& arguments, Step now, Step start);

  /// Goes on where the last run stopped. If the step count has jumped, it drops the samples so far.
  void begin_run(Step now);

  [[nodiscard]] bool is_due(Step step) const { return step == next_; }
  [[nodiscard]] bool is_first_sample() const { return taken_ == 0; }
  [[nodiscard]] std::int64_t repeats() const { return repeats_; }

  /// Counts a sample, and returns whether it was the last of its average.
  bool take();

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
  [[nodiscard]] double count() const { return static_cast<double>(count_); }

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

  /// `titles` are the default header lines.
  ResultFile(const Arguments& arguments, const Communicator& comm, std::vector<std::string> titles);

  [[nodiscard]] bool is_wanted() const { return file_.has_value(); }
  void write(std::string_view block);

 private:
  std::optional<RootFile> file_;
  bool overwrites_;
};

}  // namespace mote
