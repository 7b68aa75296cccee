#include "method/correlating_fix.h"

namespace mote {
namespace {

/// The multiple-tau correlator of Ramirez, Sukumaran, Vorselaars and Likhtman (2010). Each level correlates
/// the means of a few samples of the one below.
class AveCorrelateLong final : public CorrelatingFix {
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
            {{type_keyword(),
              {"ncorr", {arg::integer("N").at_least(2).at_most(1e6).otherwise("20")}, "the number of levels"},
              {"nlen", {arg::integer("N").above(0).at_most(1e7).otherwise("16")}, "the delays of each level"},
              {"ncount",
               {arg::integer("N").at_least(2).at_most(1e7).otherwise("2")},
               "the samples whose mean is one of the next level"}},
             Sampling::keywords(),
             file_keywords}));
  }

  AveCorrelateLong(const Identity& identity, const Arguments& arguments, const Context& context)
      : CorrelatingFix(identity, arguments, context),
        most_levels_(arguments["ncorr"].integer()),
        delays_(arguments["nlen"].small_integer()),
        block_(arguments["ncount"].small_integer()) {
    if (frequency() % every() != 0)
      fail("Nfreq must be a multiple of Nevery ({}), not {}", every(), frequency());
    if (delays_ % block_ != 0) fail("nlen must be a multiple of ncount ({}), not {}", block_, delays_);
    open_file(arguments, context, {"# Time-correlated data for fix " + id(), "# Time"});
  }

 private:
  struct Level {
    Table sums = {};  // a row for each delay: its count, and each product
    RecentSamples recent = {};
    int unpassed = 0;  // how many of those the next level has yet to get

    void keep(State& state) {
      state("sums", sums);
      state("recent", recent);
      state("unpassed", unpassed);
    }
  };

  void keep_sums(State& state) override {
    state("levels", levels_);
    const auto is_sound = [&](const Level& level) {
      return level.sums.columns == 1 + pair_count() && level.sums.rows() == delays_ &&
             std::ssize(level.recent) <= delays_ && are_whole(level.recent) && level.unpassed >= 0 &&
             level.unpassed <= std::ssize(level.recent) && level.unpassed < block_;
    };
    state.require(levels_.size() <= most_levels_ && std::ranges::all_of(levels_, is_sound), "levels");
  }

  void add(Sample sample) override { add_to_level(0, std::move(sample)); }

  void forget_recent() override {
    for (Level& level : levels_) level = {.sums = std::move(level.sums)};
  }

  void conclude() override {
    if (file().is_wanted()) file().write(result_text());
  }

  /// Shorter ones are known better from the level below.
  [[nodiscard]] int first_delay(std::size_t depth) const { return depth == 0 ? 0 : delays_ / block_; }

  void add_to_level(std::size_t depth, Sample sample) {
    const int columns = 1 + pair_count();
    if (depth == levels_.size()) {
      levels_.push_back({{columns, std::vector<double>(static_cast<std::size_t>(columns) * delays_)}});
    }
    auto& [sums, recent, unpassed] = levels_[depth];
    recent.push_front(std::move(sample));
    if (std::ssize(recent) > delays_) recent.pop_back();
    add_products(recent, first_delay(depth), sums);

    if (depth + 1 == most_levels_ || ++unpassed < block_) return;
    Sample mean(recent[0].size());
    while (unpassed > 0) std::ranges::transform(mean, recent[--unpassed], mean.begin(), std::plus());
    for (double& value : mean) value /= block_;
    add_to_level(depth + 1, std::move(mean));
  }

  [[nodiscard]] std::string result_text() const {
    std::string text = fmt::format("# Timestep: {}\n", clock().step());
    double spacing = clock().timestep() * static_cast<double>(every());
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

  std::size_t most_levels_;
  int delays_;
  int block_;
  std::vector<Level> levels_;
};

const bool ave_correlate_long_registered = register_fix<AveCorrelateLong>("ave/correlate/long");

}  // namespace
}  // namespace mote
