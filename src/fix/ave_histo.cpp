#include <numeric>

#include "KOKKOS/totals.h"
#include "method/averaging.h"
#include "quantity/atom_values.h"
#include "quantity/local_values.h"
#include "system/selection.h"

namespace mote {
namespace {

class AveHisto final : public AveragingFix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Counts global, per-atom or local values in bins. The array has the columns coordinate, count and "
        "share; the vector counted, missed, least and greatest.",
        Sampling::parameters(
            {arg::real("lo"), arg::real("hi"), arg::integer("Nbin").above(0).at_most(1e8),
             arg::word("value").repeated().means("c_ID, f_ID, v_name, or a property such as vx")}),
        concatenated({{mode_keyword(),
                       {"kind",
                        {arg::choice("kind", {"global", "peratom", "local"})},
                        "for a compute that has several"},
                       {"beyond",
                        {arg::choice("policy", {"ignore", "end", "extra"}).otherwise("ignore")},
                        "for values outside: miss them, put them in the end bins, or in two more"}},
                      Sampling::keywords(),
                      ResultHistory::keywords(),
                      ResultFile::keywords()}));
  }

  AveHisto(const Identity& identity, const Arguments& arguments, const Context& context)
      : AveragingFix(identity, arguments, context),
        system_(context.system),
        comm_(context.comm),
        history_(arguments),
        low_(arguments["lo"].real()),
        high_(arguments["hi"].real()),
        inner_bins_(arguments["Nbin"].small_integer()),
        ignores_beyond_(arguments["beyond"].is("ignore")),
        extra_(arguments["beyond"].is("extra") ? 1 : 0) {
    if (low_ >= high_) fail("fix ave/histo: lo must be less than hi");
    const Words names = arguments["value"].words;
    const bool is_scalar_mode = arguments["mode"].is("scalar");
    // In scalar mode, c_ID[i] of a compute that has both kinds is one of its global values.
    const bool per_atom = arguments.given("kind") ? arguments["kind"].is("peratom")
                                                  : AtomValue::is_per_atom(names[0], context.quantities);
    if (per_atom) {
      atom_values_ = AtomValue::all_of(names, context.quantities);
    } else if (arguments.given("kind") ? arguments["kind"].is("local")
                                       : LocalValue::is_local(names[0], context.quantities)) {
      local_values_ = LocalValue::all_of(names, context.quantities);
    } else {
      global_values_.emplace(arguments,
                             is_scalar_mode ? Quantities::Shape::scalar : Quantities::Shape::vector,
                             context.quantities);
    }

    result_ = {3, std::vector<double>(3 * static_cast<std::size_t>(bins()))};
    for (int bin = 0; bin < bins(); ++bin) {
      result_.at(bin, 0) =
          std::clamp(low_ + (bin - extra_ + 0.5) * ((high_ - low_) / inner_bins_), low_, high_);
    }
    forget_samples();
    set_offer({.vector_size = 4, .array_columns = 3, .array_rows = bins()});
    open_file(arguments, {"# Histogrammed data for fix " + id(),
                          "# TimeStep Number-of-bins Total-counts Missing-counts Min-value Max-value",
                          "# Bin Coord Count Count/Total"});
  }

  const std::vector<double>& vector() override { return summary_; }
  const Table& array() override { return result_; }

 private:
  [[nodiscard]] int bins() const { return inner_bins_ + 2 * extra_; }

  void keep_sums(State& state) override {
    keep_totals<Count>(state, "counts", counts_, comm_, [&](std::vector<Count>& all) {
      std::vector<std::int64_t> counts;
      for (const Count& bin : all) counts.push_back(bin.value);
      state("counts", counts);
      all.clear();
      for (const std::int64_t count : counts) all.push_back({count});
    });
    keep_totals<Extent>(state, "range", {&range_, 1}, comm_);
    state("history", history_);
    state("ranges", ranges_);
    state("summary", summary_);
    state("result", result_.values);
    state.require(summary_.size() == 4 && result_.rows() == bins(), "result");
  }

  void check_inputs() override {
    if (global_values_) global_values_->check();
    for (const AtomValue& value : atom_values_) value.check();
    for (const LocalValue& value : local_values_) value.check();
  }

  void forget_samples() {
    counts_.assign(bins() + 1, {});
    range_ = {};
  }

  void count(double value) {
    range_.add({value});
    const bool is_beyond = value < low_ || value > high_;
    int bin = value < low_ ? 0 : bins() - 1;
    if (!is_beyond) {
      bin = extra_ +
            std::min(static_cast<int>((value - low_) * (inner_bins_ / (high_ - low_))), inner_bins_ - 1);
    }
    ++counts_[is_beyond && ignores_beyond_ ? bins() : bin].value;
  }

  void sample(bool is_first) override {
    if (is_first) forget_samples();
    if (global_values_) {
      for (const double value : global_values_->sample_all()) {
        if (comm_.is_root()) count(value);
      }
    }
    Buffer<double> buffer;
    for (const AtomValue& value : atom_values_) {
      value.evaluate(buffer, group());
      const auto values = buffer.read();
      for (const int i : Selection(group()).rows(system_)) count(values[i]);
    }
    for (const LocalValue& column : local_values_) {
      for (const double value : column.evaluate()) count(value);
    }
  }

  void conclude() override {
    comm_.merge_each<Count>(counts_);
    std::vector<double> counts;
    for (const Count& bin : counts_) counts.push_back(static_cast<double>(bin.value));
    counts = history_.add(counts);
    ranges_.push_back(comm_.merged(range_));
    if (!history_.is_running() && static_cast<double>(ranges_.size()) > history_.count()) ranges_.pop_front();
    Extent range;
    for (const Extent& one : ranges_) range.merge(one);
    if (history_.is_running()) ranges_ = {range};
    forget_samples();

    const double total = std::accumulate(counts.begin(), counts.end() - 1, 0.0);
    summary_ = {total, counts.back(), range.empty() ? 0 : range.lo.x, range.empty() ? 0 : range.hi.x};
    for (int bin = 0; bin < bins(); ++bin) {
      result_.at(bin, 1) = counts[bin];
      result_.at(bin, 2) = total > 0 ? counts[bin] / total : 0;
    }
  }

  [[nodiscard]] std::string result_text(Step step) const override {
    std::string text = fmt::format("{} {} {}\n", step, bins(), fmt::join(summary_, " "));
    for (int bin = 0; bin < bins(); ++bin) {
      text += fmt::format("{} {:g} {:g} {:g}\n", bin + 1, result_.at(bin, 0), result_.at(bin, 1),
                          result_.at(bin, 2));
    }
    return text;
  }

  System& system_;
  const Communicator& comm_;
  ResultHistory history_;
  double low_;
  double high_;
  int inner_bins_;
  bool ignores_beyond_;
  int extra_;  // bins at each end
  std::optional<GlobalValues> global_values_;
  std::vector<AtomValue> atom_values_;
  std::vector<LocalValue> local_values_;

  std::vector<Count> counts_;  // this rank's; the last is of the missed values
  Extent range_;               // along x
  std::deque<Extent> ranges_;
  std::vector<double> summary_ = std::vector<double>(4);
  Table result_;
};

const bool ave_histo_registered = register_fix<AveHisto>("ave/histo");

}  // namespace
}  // namespace mote
