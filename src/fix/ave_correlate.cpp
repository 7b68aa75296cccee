#include "method/correlating_fix.h"

namespace mote {
namespace {

class AveCorrelate final : public CorrelatingFix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Time correlations of global values. The array has a row for each delay: the delay, its count, and "
        "each correlation.",
        {arg::positive_int("Nevery").means("steps between samples"),
         arg::integer("Nrepeat").above(0).at_most(1e8).means("delays, from 0 on"),
         arg::integer("Nfreq").above(0).at_most(1e18).means("steps between results"),
         GlobalValues::parameter()},
        concatenated({{type_keyword(),
                       {"ave",
                        {arg::choice("mode", {"one", "running"}).otherwise("one")},
                        "start afresh after each result, or never"},
                       {"prefactor", {arg::real("factor").otherwise("1")}}},
                      Sampling::keywords(),
                      ResultFile::keywords()}));
  }

  AveCorrelate(const Identity& identity, const Arguments& arguments, const Context& context)
      : CorrelatingFix(identity, arguments, context),
        delays_(arguments["Nrepeat"].small_integer()),
        restarts_(arguments["ave"].is("one")),
        prefactor_(arguments["prefactor"].real()) {
    if (frequency() % every() != 0 || (restarts_ && frequency() < (delays_ - 1) * every())) {
      fail(
          "Nfreq must be a multiple of Nevery ({}), and with 'ave one' at least (Nrepeat - 1) * Nevery, not "
          "{}",
          every(), frequency());
    }
    const int columns = 2 + pair_count();
    sums_ = result_ = {columns, std::vector<double>(static_cast<std::size_t>(columns) * delays_)};
    for (int delay = 0; delay < delays_; ++delay) result_.at(delay, 0) = static_cast<double>(delay * every());
    set_offer({.array_columns = columns, .array_rows = delays_});
    open_file(arguments, context,
              {"# Time-correlated data for fix " + id(), "# Timestep Number-of-time-windows",
               "# Index TimeDelta Ncount"});
  }

  const Table& array() override { return result_; }

 private:
  void keep_sums(State& state) override {
    state("recent", recent_);
    state("sums", sums_.values);
    state("result", result_.values);
    state.require(sums_.rows() == delays_ && result_.rows() == delays_ && std::ssize(recent_) <= delays_ &&
                      are_whole(recent_),
                  "sums");
  }

  void add(Sample sample) override {
    recent_.push_front(std::move(sample));
    if (std::ssize(recent_) > delays_) recent_.pop_back();
    add_products(recent_, 0, sums_);
  }

  void forget_recent() override { recent_.clear(); }

  void conclude() override {
    report();
    if (!restarts_) return;
    std::ranges::fill(sums_.values, 0);
    recent_.resize(1);
    add_products(recent_, 0, sums_);
  }

  void report() {
    std::string text = fmt::format("{} {}\n", clock().step(), delays_);
    for (int delay = 0; delay < delays_; ++delay) {
      const double count = result_.at(delay, 1) = sums_.at(delay, 1);
      for (int column = 2; column < result_.columns; ++column) {
        result_.at(delay, column) = count > 0 ? prefactor_ * sums_.at(delay, column) / count : 0;
      }
      if (!file().is_wanted()) continue;
      text += fmt::format("{} {} {:.0f}", delay + 1, delay * every(), count);
      for (int column = 2; column < result_.columns; ++column) {
        text += count > 0 ? fmt::format(" {:g}", result_.at(delay, column)) : " 0.0";
      }
      text += '\n';
    }
    file().write(text);
  }

  int delays_;
  bool restarts_;
  double prefactor_;

  RecentSamples recent_;
  Table sums_;
  Table result_;
};

const bool ave_correlate_registered = register_fix<AveCorrelate>("ave/correlate");

}  // namespace
}  // namespace mote
