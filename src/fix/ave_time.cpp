#include "fix/averaging.h"
#include "run/quantities.h"

namespace mote {
namespace {

class AveTime final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Averages global values over time.",
        Sampling::parameters({arg::word("value").repeated().means("c_ID, c_ID[i], f_ID, f_ID[i] or v_name")}),
        concatenated(
            {{{"mode", {arg::choice("mode", {"scalar", "vector"}).otherwise("scalar")}, "what each value is"},
              {"start",
               {arg::integer("step").at_least(0).at_most(1e18).otherwise("0")},
               "no result before this step"},
              {"off", {arg::positive_int("M")}, "report the latest of value M, not its mean"},
              {"format", {arg::word("text").otherwise(" %g")}, "for each number in the file"}},
             ResultHistory::keywords(),
             ResultFile::keywords()}));
  }

  AveTime(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}}),
        clock_(context.system.clock),
        quantities_(context.quantities),
        shape_(arguments["mode"].is("vector") ? Quantities::Shape::vector : Quantities::Shape::scalar),
        names_(quantities_.expand_wildcards(arguments["value"].words, shape_)),
        sampling_(arguments, clock_.step(), arguments["start"].integer()),
        history_(arguments),
        format_(arguments["format"].word(), PrintfFormat::Kind::real),
        latest_only_(names_.size()) {
    std::vector<bool> extensive;
    for (const std::string& name : names_) {
      values_.push_back(Reference::require(name));
      extensive.push_back(quantities_.check(values_.back(), shape_));
    }
    for (const Argument& keyword : arguments.keywords()) {
      if (keyword.name == "off") {
        latest_only_[IndexRange::single(keyword.word(), columns(), "value after 'off'") - 1] = true;
      }
    }
    const int rows = is_scalar_mode() ? 1 : quantities_.known_length(values_[0]);
    result_ = {columns(), std::vector<double>(static_cast<std::size_t>(rows) * columns())};
    set_offer(offer_for(extensive));
    file_.emplace(arguments, context.comm, default_titles());
  }

  void begin_run() override {
    for (const Reference& value : values_) quantities_.check(value, shape_);
    sampling_.begin_run(clock_.step());
  }

  [[nodiscard]] bool is_due(Step step) const override { return sampling_.is_due(step); }

  void first_step() override {
    if (is_due(clock_.step())) end_of_step();
  }

  void end_of_step() override {
    const Table latest = sample();
    if (sampling_.is_first_sample()) sums_.assign(latest.values.size(), 0);
    if (latest.values.size() != sums_.size()) {
      fail("fix {}: its vectors have changed their length within one average; set Nrepeat to 1", id());
    }
    for (std::size_t k = 0; k < sums_.size(); ++k) sums_[k] += latest.values[k];
    if (!sampling_.take()) return;

    for (double& sum : sums_) sum /= static_cast<double>(sampling_.repeats());
    result_.values = history_.add(sums_);
    for (std::size_t k = 0; k < sums_.size(); ++k) {
      result_.values[k] =
          latest_only_[k % columns()] ? latest.values[k] : result_.values[k] / history_.count();
    }
    if (file_->is_wanted()) file_->write(result_text());
  }

  double scalar() override { return result_.values[0]; }
  const std::vector<double>& vector() override { return result_.values; }
  const Table& array() override { return result_; }

 private:
  [[nodiscard]] bool is_scalar_mode() const { return shape_ == Quantities::Shape::scalar; }
  [[nodiscard]] int columns() const { return static_cast<int>(names_.size()); }

  [[nodiscard]] Offer offer_for(const std::vector<bool>& extensive) const {
    if (is_scalar_mode() && columns() == 1) return {.scalar = true, .scalar_is_extensive = extensive[0]};
    if (is_scalar_mode()) return {.vector_size = columns(), .extensive = extensive};
    if (columns() == 1) return {.vector_size = result_.rows(), .extensive = extensive};
    return {.array_columns = columns(), .extensive = extensive};
  }

  [[nodiscard]] std::vector<std::string> default_titles() const {
    const std::string first = "# Time-averaged data for fix " + id();
    if (is_scalar_mode()) return {first, "# TimeStep " + joined(names_)};
    return {first, "# TimeStep Number-of-rows", "# Row " + joined(names_)};
  }

  Table sample() {
    Table table{columns(), {}};
    for (int column = 0; column < columns(); ++column) {
      const Reference& value = values_[column];
      const std::vector<double> rows =
          is_scalar_mode() ? std::vector{quantities_.scalar(value)} : quantities_.vector(value);
      if (column == 0) table.values.resize(rows.size() * columns());
      if (std::ssize(rows) != table.rows()) {
        fail("fix {}: {} and {} differ in length; average them in separate fixes", id(), names_[0],
             names_[column]);
      }
      for (int row = 0; row < table.rows(); ++row) table.at(row, column) = rows[row];
    }
    return table;
  }

  [[nodiscard]] std::string result_text() const {
    std::string text = is_scalar_mode() ? "" : fmt::format("{} {}\n", clock_.step(), result_.rows());
    for (int row = 0; row < result_.rows(); ++row) {
      text += fmt::format("{}", is_scalar_mode() ? clock_.step() : row + 1);
      for (int column = 0; column < columns(); ++column) format_.append(text, result_.at(row, column));
      text += '\n';
    }
    return text;
  }

  const Clock& clock_;
  Quantities& quantities_;
  Quantities::Shape shape_;
  std::vector<std::string> names_;
  std::vector<Reference> values_;
  Sampling sampling_;
  ResultHistory history_;
  PrintfFormat format_;
  std::vector<bool> latest_only_;
  std::optional<ResultFile> file_;  // opened last, so that a mistake in the line destroys no file
  std::vector<double> sums_;
  Table result_;
};

const bool ave_time_registered = register_fix<AveTime>("ave/time");

}  // namespace
}  // namespace mote
