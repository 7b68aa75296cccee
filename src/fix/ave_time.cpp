#include <fmt/ranges.h>

#include "method/averaging.h"

namespace mote {
namespace {

class AveTime final : public AveragingFix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Averages global values over time.", Sampling::parameters({GlobalValues::parameter()}),
        concatenated({{mode_keyword(),
                       {"off", {arg::positive_int("M")}, "report the latest of value M, not its mean"},
                       number_format_keyword()},
                      Sampling::keywords(),
                      ResultHistory::keywords(),
                      ResultFile::keywords()}));
  }

  AveTime(const Identity& identity, const Arguments& arguments, const Context& context)
      : AveragingFix(identity, arguments, context),
        is_scalar_mode_(arguments["mode"].is("scalar")),
        is_yaml_(names_yaml_file(arguments)),
        values_(arguments, is_scalar_mode_ ? Quantities::Shape::scalar : Quantities::Shape::vector,
                context.quantities),
        history_(arguments),
        format_(arguments["format"].word(), PrintfFormat::Kind::real),
        latest_only_(values_.count()) {
    for (const Argument& keyword : arguments.keywords()) {
      if (keyword.name == "off") {
        latest_only_[IndexRange::single(keyword.word(), values_.count(), "value after 'off'") - 1] = true;
      }
    }
    result_ = {values_.count(),
               std::vector<double>(static_cast<std::size_t>(values_.known_rows()) * values_.count())};
    set_offer(offer_for(values_.extensive()));
    const std::string first = "# Time-averaged data for fix " + id();
    const std::string names = joined(values_.names());
    open_file(arguments,
              is_scalar_mode_
                  ? std::vector{first, "# TimeStep " + names}
                  : std::vector<std::string>{first, "# TimeStep Number-of-rows", "# Row " + names},
              is_yaml_ ? yaml_head() : "");
  }

  double scalar() override { return result_.values[0]; }
  const std::vector<double>& vector() override { return result_.values; }
  const Table& array() override { return result_; }
  int awaited_rows() override { return history_.count() == 0 ? values_.present_rows() : 0; }

 private:
  static bool names_yaml_file(const Arguments& arguments) {
    const Argument& file = arguments[arguments.given("append") ? "append" : "file"];
    return !file.empty() && (file.word().ends_with(".yaml") || file.word().ends_with(".yml"));
  }

  [[nodiscard]] std::string yaml_head() const {
    return fmt::format("---\nkeywords: [{}'{}', ]\ndata:\n", is_scalar_mode_ ? "'Step', " : "",
                       joined(values_.names(), "', '"));
  }

  [[nodiscard]] std::string yaml_text(Step step) const {
    if (is_scalar_mode_) return fmt::format("  - [{}, {}, ]\n", step, fmt::join(result_.values, ", "));
    std::string text = fmt::format("  {}:\n", step);
    for (int row = 0; row < result_.rows(); ++row) {
      text += fmt::format(
          "  - [{}, ]\n",
          fmt::join(std::span(result_.values).subspan(row * result_.columns, result_.columns), ", "));
    }
    return text;
  }

  [[nodiscard]] Offer offer_for(const std::vector<bool>& extensive) const {
    const int columns = values_.count();
    if (is_scalar_mode_ && columns == 1) return {.scalar = true, .scalar_is_extensive = extensive[0]};
    if (is_scalar_mode_) return {.vector_size = columns, .extensive = extensive};
    if (columns == 1) return {.vector_size = result_.rows(), .extensive = extensive};
    return {.array_columns = columns, .array_rows = result_.rows(), .extensive = extensive};
  }

  void keep_sums(State& state) override {
    // The same arguments may name a compute that is now of another size.
    state.same("values", values_.names());
    state.same("rows", values_.known_rows());
    state("history", history_);
    state("sums", sums_);
    state("result", result_.values);
    state.require(result_.rows() >= values_.known_rows(), "result");
  }

  void check_inputs() override { values_.check(); }

  void sample(bool is_first) override {
    latest_ = values_.sample().values;
    if (is_first) sums_.assign(latest_.size(), 0);
    if (latest_.size() != sums_.size()) {
      fail("fix {}: its vectors have changed their length within one average; set Nrepeat to 1", id());
    }
    for (std::size_t k = 0; k < sums_.size(); ++k) sums_[k] += latest_[k];
  }

  void conclude() override {
    for (double& sum : sums_) sum /= repeats();
    result_.values = history_.add(sums_);
    for (std::size_t k = 0; k < sums_.size(); ++k) {
      result_.values[k] =
          latest_only_[k % result_.columns] ? latest_[k] : result_.values[k] / history_.count();
    }
  }

  [[nodiscard]] std::string result_text(Step step) const override {
    if (is_yaml_) return yaml_text(step);
    std::string text = is_scalar_mode_ ? "" : fmt::format("{} {}\n", step, result_.rows());
    for (int row = 0; row < result_.rows(); ++row) {
      text += fmt::format("{}", is_scalar_mode_ ? step : row + 1);
      for (int column = 0; column < result_.columns; ++column) format_.append(text, result_.at(row, column));
      text += '\n';
    }
    return text;
  }

  bool is_scalar_mode_;
  bool is_yaml_;
  GlobalValues values_;
  ResultHistory history_;
  PrintfFormat format_;
  std::vector<bool> latest_only_;
  std::vector<double> latest_;
  std::vector<double> sums_;
  Table result_;
};

const bool ave_time_registered = register_fix<AveTime>("ave/time");

}  // namespace
}  // namespace mote
