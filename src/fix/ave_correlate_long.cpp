#include "method/averaging.h"
#include "method/correlated_pairs.h"

namespace mote {
namespace {

/// The multiple-tau correlator of Ramirez, Sukumaran, Vorselaars and Likhtman (2010). Each level correlates
/// the means of a few samples of the one below.
class AveCorrelateLong final : public Fix {
 public:
  static Syntax syntax() {
    std::vector<Keyword> file_keywords = ResultFile::keywords();
    std::erase_if(file_keywords, [](const Keyword& keyword) { return keyword.name == "title3"; });
    return Syntax(
        "Time correlations of global values, over delays that grow geometrically.",
        {arg::positive_int("Nevery").means("steps between samples"),
         arg::integer("Nfreq").above(0).at_most(1e18).means("steps between results"),
         GlobalValues::parameter()},
        concatenated(
            {{CorrelatedPairs::keyword(),
              {"ncorr", {arg::integer("N").at_least(2).at_most(1e6).otherwise("20")}, "the number of levels"},
              {"nlen", {arg::integer("N").above(0).at_most(1e7).otherwise("16")}, "the delays of each level"},
              {"ncount",
               {arg::integer("N").at_least(2).at_most(1e7).otherwise("2")},
               "the samples whose mean is one of the next level"}},
             Sampling::keywords(),
             file_keywords}));
  }

  AveCorrelateLong(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}}),
        clock_(context.system.clock),
        values_(arguments, Quantities::Shape::scalar, context.quantities),
        pairs_(arguments, values_.names()),
        every_(arguments["Nevery"].integer()),
        frequency_(arguments["Nfreq"].integer()),
        start_(arguments["start"].integer()),
        most_levels_(arguments["ncorr"].integer()),
        delays_(arguments["nlen"].small_integer()),
        block_(arguments["ncount"].small_integer()),
        source_(identity, arguments, context.quantities) {
    if (frequency_ % every_ != 0) fail("Nfreq must be a multiple of Nevery ({}), not {}", every_, frequency_);
    if (delays_ % block_ != 0) fail("nlen must be a multiple of ncount ({}), not {}", block_, delays_);
    file_.emplace(arguments, context.comm, context.disk,
                  std::vector{"# Time-correlated data for fix " + id(), "# Time" + pairs_.headings});
  }

  void keep(State& state) override {
    source_.require_same(state);
    state.same("values", values_.names());
    state("sampled at", sampled_at_);
    state("levels", levels_);
    state("file", *file_);
    const auto is_whole = [&](const std::vector<double>& sample) {
      return std::ssize(sample) == values_.count();
    };
    const auto is_sound = [&](const Level& level) {
      return level.sums.columns == 1 + pairs_.count() && level.sums.rows() == delays_ &&
             std::ssize(level.recent) <= delays_ && std::ranges::all_of(level.recent, is_whole) &&
             level.unpassed >= 0 && level.unpassed <= std::ssize(level.recent) && level.unpassed < block_;
    };
    state.require(levels_.size() <= most_levels_ && std::ranges::all_of(levels_, is_sound), "levels");
  }

  void begin_run() override {
    values_.check();
    // After a jump of the step count, the samples so far are no longer Nevery apart from the next.
    if (sampled_at_ && (clock_.step() < *sampled_at_ || clock_.step() >= *sampled_at_ + every_)) {
      for (Level& level : levels_) level = {.sums = std::move(level.sums)};
      sampled_at_.reset();
    }
  }

  [[nodiscard]] bool is_due(Step step) const override {
    return step % every_ == 0 && step >= start_ && step != sampled_at_;
  }

  void first_step() override {
    if (is_due(clock_.step())) end_of_step();
  }

  void end_of_step() override {
    sampled_at_ = clock_.step();
    add(0, values_.sample().values);
    if (clock_.step() % frequency_ == 0 && file_->is_wanted()) file_->write(result_text());
  }

 private:
  struct Level {
    Table sums = {};                              // a row for each delay: its count, and each product
    std::deque<std::vector<double>> recent = {};  // the latest first
    int unpassed = 0;                             // how many of those the next level has yet to get

    void keep(State& state) {
      state("sums", sums);
      state("recent", recent);
      state("unpassed", unpassed);
    }
  };

  /// Shorter ones are known better from the level below.
  [[nodiscard]] int first_delay(std::size_t depth) const { return depth == 0 ? 0 : delays_ / block_; }

  void add(std::size_t depth, std::vector<double> sample) {
    const int columns = 1 + pairs_.count();
    if (depth == levels_.size()) {
      levels_.push_back({{columns, std::vector<double>(static_cast<std::size_t>(columns) * delays_)}});
    }
    auto& [sums, recent, unpassed] = levels_[depth];
    recent.push_front(std::move(sample));
    if (std::ssize(recent) > delays_) recent.pop_back();
    for (int delay = first_delay(depth); delay < std::ssize(recent); ++delay) {
      sums.at(delay, 0) += 1;
      int column = 1;
      for (const auto& [earlier, later] : pairs_.indices) {
        sums.at(delay, column++) += recent[delay][earlier] * recent[0][later];
      }
    }

    if (depth + 1 == most_levels_ || ++unpassed < block_) return;
    std::vector<double> mean(values_.count());
    while (unpassed > 0) std::ranges::transform(mean, recent[--unpassed], mean.begin(), std::plus());
    for (double& value : mean) value /= block_;
    add(depth + 1, std::move(mean));
  }

  [[nodiscard]] std::string result_text() const {
    std::string text = fmt::format("# Timestep: {}\n", clock_.step());
    double spacing = clock_.timestep() * static_cast<double>(every_);
    // As in LAMMPS, the highest of several levels is not shown.
    for (std::size_t depth = 0; depth == 0 || depth + 1 < levels_.size(); ++depth, spacing *= block_) {
      const Table& sums = levels_[depth].sums;
      for (int delay = first_delay(depth); delay < delays_ && sums.at(delay, 0) > 0; ++delay) {
        text += fmt::format("{:g} ", delay * spacing);
        for (int column = 1; column < sums.columns; ++column) {
          text += fmt::format("{:g} ", sums.at(delay, column) / sums.at(delay, 0));
        }
        text += '\n';
      }
    }
    return text;
  }

  const Clock& clock_;
  GlobalValues values_;
  CorrelatedPairs pairs_;
  Step every_;
  Step frequency_;
  Step start_;
  std::size_t most_levels_;
  int delays_;
  int block_;
  SampleSource source_;
  std::optional<ResultFile> file_;

  std::optional<Step> sampled_at_;
  std::vector<Level> levels_;
};

const bool ave_correlate_long_registered = register_fix<AveCorrelateLong>("ave/correlate/long");

}  // namespace
}  // namespace mote
