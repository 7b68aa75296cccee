#include "method/averaging.h"
#include "method/correlated_pairs.h"

namespace mote {
namespace {

class AveCorrelate final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Time correlations of global values. The array has a row for each delay: the delay, its count, and "
        "each correlation.",
        {arg::positive_int("Nevery").means("steps between samples"),
         arg::integer("Nrepeat").above(0).at_most(1e8).means("delays, from 0 on"),
         arg::integer("Nfreq").above(0).at_most(1e18).means("steps between results"),
         GlobalValues::parameter()},
        concatenated({{CorrelatedPairs::keyword(),
                       {"ave",
                        {arg::choice("mode", {"one", "running"}).otherwise("one")},
                        "start afresh after each result, or never"},
                       {"prefactor", {arg::real("factor").otherwise("1")}}},
                      Sampling::keywords(),
                      ResultFile::keywords()}));
  }

  AveCorrelate(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}}),
        clock_(context.system.clock),
        values_(arguments, Quantities::Shape::scalar, context.quantities),
        pairs_(arguments, values_.names()),
        every_(arguments["Nevery"].integer()),
        delays_(arguments["Nrepeat"].small_integer()),
        frequency_(arguments["Nfreq"].integer()),
        start_(arguments["start"].integer()),
        restarts_(arguments["ave"].is("one")),
        prefactor_(arguments["prefactor"].real()),
        source_(identity, arguments, context.quantities) {
    if (frequency_ % every_ != 0 || (restarts_ && frequency_ < (delays_ - 1) * every_)) {
      fail(
          "Nfreq must be a multiple of Nevery ({}), and with 'ave one' at least (Nrepeat - 1) * Nevery, not "
          "{}",
          every_, frequency_);
    }
    const int columns = 2 + pairs_.count();
    sums_ = result_ = {columns, std::vector<double>(static_cast<std::size_t>(columns) * delays_)};
    for (int delay = 0; delay < delays_; ++delay) result_.at(delay, 0) = static_cast<double>(delay * every_);
    set_offer({.array_columns = columns, .array_rows = delays_});
    file_.emplace(arguments, context.comm, context.disk,
                  std::vector<std::string>{"# Time-correlated data for fix " + id(),
                                           "# Timestep Number-of-time-windows",
                                           "# Index TimeDelta Ncount" + pairs_.headings});
  }

  void keep(State& state) override {
    source_.require_same(state);
    state.same("values", values_.names());
    state("sampled at", sampled_at_);
    state("recent", recent_);
    state("sums", sums_.values);
    state("result", result_.values);
    state("file", *file_);
    const auto is_whole = [&](const std::vector<double>& sample) {
      return std::ssize(sample) == values_.count();
    };
    state.require(sums_.rows() == delays_ && result_.rows() == delays_ && std::ssize(recent_) <= delays_ &&
                      std::ranges::all_of(recent_, is_whole),
                  "sums");
  }

  void begin_run() override {
    values_.check();
    // After a jump of the step count, the samples so far are no longer Nevery apart from the next.
    if (sampled_at_ && (clock_.step() < *sampled_at_ || clock_.step() >= *sampled_at_ + every_)) {
      recent_.clear();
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
    recent_.push_front(values_.sample().values);
    if (std::ssize(recent_) > delays_) recent_.pop_back();
    accumulate();
    if (clock_.step() % frequency_ != 0) return;

    conclude();
    if (!restarts_) return;
    std::ranges::fill(sums_.values, 0);
    recent_.resize(1);
    accumulate();
  }

  const Table& array() override { return result_; }

 private:
  void accumulate() {
    for (int delay = 0; delay < std::ssize(recent_); ++delay) {
      sums_.at(delay, 1) += 1;
      int column = 2;
      for (const auto& [earlier, later] : pairs_.indices) {
        sums_.at(delay, column++) += recent_[delay][earlier] * recent_[0][later];
      }
    }
  }

  void conclude() {
    std::string text = fmt::format("{} {}\n", clock_.step(), delays_);
    for (int delay = 0; delay < delays_; ++delay) {
      const double count = result_.at(delay, 1) = sums_.at(delay, 1);
      for (int column = 2; column < result_.columns; ++column) {
        result_.at(delay, column) = count > 0 ? prefactor_ * sums_.at(delay, column) / count : 0;
      }
      if (!file_->is_wanted()) continue;
      text += fmt::format("{} {} {:.0f}", delay + 1, delay * every_, count);
      for (int column = 2; column < result_.columns; ++column) {
        text += count > 0 ? fmt::format(" {:g}", result_.at(delay, column)) : " 0.0";
      }
      text += '\n';
    }
    file_->write(text);
  }

  const Clock& clock_;
  GlobalValues values_;
  CorrelatedPairs pairs_;
  Step every_;
  int delays_;
  Step frequency_;
  Step start_;
  bool restarts_;
  double prefactor_;
  SampleSource source_;
  std::optional<ResultFile> file_;

  std::optional<Step> sampled_at_;
  std::deque<std::vector<double>> recent_;  // the latest first
  Table sums_;
  Table result_;
};

const bool ave_correlate_registered = register_fix<AveCorrelate>("ave/correlate");

}  // namespace
}  // namespace mote
