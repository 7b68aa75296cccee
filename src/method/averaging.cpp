#include "method/averaging.h"

namespace mote {

std::vector<Parameter> Sampling::parameters(std::vector<Parameter> rest) {
  rest.insert(rest.begin(), {arg::positive_int("Nevery").means("steps between samples"),
                             arg::positive_int("Nrepeat").means("samples in each average"),
                             arg::integer("Nfreq").above(0).at_most(1e18).means("steps between averages")});
  return rest;
}

std::vector<Keyword> Sampling::keywords() {
  return {{"start",
           {arg::integer("step").at_least(0).at_most(1e18).otherwise("0")},
           "no result, and in ave/correlate no sample, before this step"}};
}

Sampling::Sampling(const Arguments& arguments, Step now)
    : every_(arguments["Nevery"].integer()),
      repeats_(arguments["Nrepeat"].integer()),
      frequency_(arguments["Nfreq"].integer()),
      start_(arguments.given("start") ? arguments["start"].integer() : 0) {
  if (frequency_ % every_ != 0 || repeats_ * every_ > frequency_) {
    fail("Nfreq must be a multiple of Nevery ({}) and at least Nevery * Nrepeat ({}), not {}", every_,
         every_ * repeats_, frequency_);
  }
  plan_from(now);
}

void Sampling::plan_from(Step now) {
  const Step span = (repeats_ - 1) * every_;
  const Step earliest_end = std::max(now + span, start_);
  next_ = (earliest_end + frequency_ - 1) / frequency_ * frequency_ - span;
  planned_at_ = now;
  taken_ = 0;
}

void Sampling::begin_run(Step now) {
  if (now < planned_at_ || now > next_) plan_from(now);
}

bool Sampling::take() {
  const Step now = next_;
  const bool completes = ++taken_ == repeats_;
  if (completes) {
    plan_from(now + 1);
  } else {
    next_ += every_;
  }
  planned_at_ = now;
  return completes;
}

void Sampling::keep(State& state) {
  state("next", next_);
  state("planned at", planned_at_);
  state("taken", taken_);
}

void ResultHistory::keep(State& state) {
  state("recent", recent_);
  state("total", total_);
  state("count", count_);
}

std::vector<Keyword> ResultHistory::keywords() {
  return {{"ave window", {arg::positive_int("M")}, "report the mean of the last M results"},
          {"ave",
           {arg::choice("mode", {"one", "running"}).otherwise("one")},
           "report each result, or the mean of all so far"}};
}

ResultHistory::ResultHistory(const Arguments& arguments) {
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "ave window") window_ = keyword.integer();
    if (keyword.name == "ave") window_ = keyword.is("running") ? 0 : 1;
  }
}

std::vector<double> ResultHistory::add(const std::vector<double>& result) {
  if (count_ > 0 && window_ != 1 && result.size() != total_.size()) {
    fail("the number of values has changed, so they cannot be averaged with earlier ones; use 'ave one'");
  }
  const auto accumulate = [&](const std::vector<double>& values) {
    total_.resize(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) total_[k] += values[k];
    ++count_;
  };
  if (window_ == 0) {
    accumulate(result);
    return total_;
  }
  recent_.push_back(result);
  if (recent_.size() > window_) recent_.pop_front();
  total_.clear();
  count_ = 0;
  for (const std::vector<double>& values : recent_) accumulate(values);
  return total_;
}

std::vector<Keyword> ResultFile::keywords() {
  return {{"file", {arg::word("name")}, "write each result to this file"},
          {"append", {arg::word("name")}, "the same, after what the file holds"},
          {"overwrite", {}, "keep only the latest result in the file"},
          {"title1", {arg::word("text")}, "the file's first line"},
          {"title2", {arg::word("text")}},
          {"title3", {arg::word("text")}}};
}

ResultFile::ResultFile(const Arguments& arguments, const Communicator& comm, Disk& disk,
                       std::vector<std::string> titles, std::string_view lead)
    : file_(RootFile::named_in(arguments, comm, disk)), overwrites_(arguments.given("overwrite")) {
  if (!file_) return;
  for (std::size_t k = 0; k < titles.size(); ++k) {
    const Argument& own = arguments[fmt::format("title{}", k + 1)];
    file_->write((own.empty() ? titles[k] : own.word()) + "\n");
  }
  file_->write(lead);
  file_->flush();
  if (overwrites_) file_->mark();
}

void ResultFile::keep(State& state) {
  if (!file_ || !state.is_checkpoint()) return;
  state("", *file_);
  state("latest", latest_);
  if (overwrites_ && state.loads()) write(latest_);
}

void ResultFile::write(std::string_view block) {
  if (!file_) return;
  if (overwrites_) file_->return_to_mark();
  if (overwrites_) latest_ = std::string(block);
  file_->write(overwrites_ ? latest_ : block);
  file_->flush();
}

SampleSource::SampleSource(const Identity& identity, const Arguments& arguments, const Quantities& quantities)
    : quantities_(quantities) {
  std::vector<std::string> names{"format"};
  for (const Keyword& keyword : ResultFile::keywords()) names.push_back(keyword.name);
  arguments_ = identity.group.name + ' ' + arguments.text_without(names);
}

void SampleSource::require_same(State& state) const {
  state.same("arguments", arguments_);
  state.same("formulas", quantities_.variables().definitions_behind(arguments_));
  // After reset_timestep, a deck is most likely going from equilibration to production.
  state.same("step counts", quantities_.system().clock.resets());
}

bool may_read_a_fix(const std::string& text, const Quantities& quantities) {
  const std::string all = ' ' + text + quantities.variables().definitions_behind(text);
  for (std::size_t at = all.find("f_"); at != std::string::npos; at = all.find("f_", at + 1)) {
    if (!is_name_character(all[at - 1])) return true;
  }
  return false;
}

Keyword mode_keyword() {
  return {
      "mode", {arg::choice("mode", {"scalar", "vector"}).otherwise("scalar")}, "what each global value is"};
}
Keyword number_format_keyword() {
  return {
      "format", {arg::word("text").otherwise(" %g")}, "for each number in the file, with a space before it"};
}

Parameter GlobalValues::parameter() {
  return arg::word("value").repeated().means("c_ID, c_ID[i], f_ID, f_ID[i] or v_name");
}

GlobalValues::GlobalValues(const Arguments& arguments, Quantities::Shape shape, Quantities& quantities)
    : quantities_(quantities),
      shape_(shape),
      names_(quantities.expand_wildcards(arguments["value"].words, shape)) {
  for (const std::string& name : names_) {
    references_.push_back(Reference::require(name));
    extensive_.push_back(quantities.check(references_.back(), shape));
  }
}

int GlobalValues::known_rows() const {
  return shape_ == Quantities::Shape::scalar ? 1 : quantities_.known_length(references_[0]);
}

int GlobalValues::present_rows() const {
  const Reference& first = references_[0];
  // A fix can only name an earlier one directly.
  if (first.kind == Reference::Kind::variable && may_read_a_fix(first.text(), quantities_)) return 0;
  return static_cast<int>(sample_of(first).size());
}

void GlobalValues::check() const {
  for (const Reference& reference : references_) quantities_.check(reference, shape_);
}

std::vector<double> GlobalValues::sample_of(const Reference& reference) const {
  return shape_ == Quantities::Shape::scalar ? std::vector{quantities_.scalar(reference)}
                                             : quantities_.vector(reference);
}

Table GlobalValues::sample() const {
  Table table{count(), {}};
  for (int column = 0; column < count(); ++column) {
    const std::vector<double> rows = sample_of(references_[column]);
    if (column == 0) table.values.resize(rows.size() * count());
    if (std::ssize(rows) != table.rows()) {
      fail("{} and {} differ in length; average them in separate fixes", names_[0], names_[column]);
    }
    for (int row = 0; row < table.rows(); ++row) table.at(row, column) = rows[row];
  }
  return table;
}

std::vector<double> GlobalValues::sample_all() const {
  std::vector<double> all;
  for (const Reference& reference : references_) {
    std::ranges::copy(sample_of(reference), std::back_inserter(all));
  }
  return all;
}

void AveragingFix::keep(State& state) {
  source_.require_same(state);
  state("sampling", sampling_);
  keep_sums(state);
  state("file", *file_);
}

void AveragingFix::begin_run() {
  check_inputs();
  sampling_.begin_run(clock_.step());
}

void AveragingFix::first_step() {
  if (is_due(clock_.step())) end_of_step();
}

void AveragingFix::end_of_step() {
  sample(sampling_.is_first_sample());
  if (!sampling_.take()) return;
  conclude();
  if (file_->is_wanted()) file_->write(result_text(clock_.step()));
}

}  // namespace mote
