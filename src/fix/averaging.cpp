#include "fix/averaging.h"

namespace mote {

std::vector<Parameter> Sampling::parameters(std::vector<Parameter> rest) {
  rest.insert(rest.begin(), {arg::positive_int("Nevery").means("steps between samples"),
                             arg::positive_int("Nrepeat").means("samples in each average"),
                             arg::integer("Nfreq").above(0).at_most(1e18).means("steps between averages")});
  return rest;
}

Sampling::Sampling(const Arguments& arguments, Step now, Step start)
    : every_(arguments["Nevery"].integer()),
      repeats_(arguments["Nrepeat"].integer()),
      frequency_(arguments["Nfreq"].integer()),
      start_(start) {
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

ResultFile::ResultFile(const Arguments& arguments, const Communicator& comm, std::vector<std::string> titles)
    : overwrites_(arguments.given("overwrite")) {
  const bool appends = arguments.given("append");
  if (!appends && !arguments.given("file")) return;
  file_.emplace(comm, arguments[appends ? "append" : "file"].word(),
                appends ? OutputFile::Mode::append : OutputFile::Mode::replace);
  for (std::size_t k = 0; k < titles.size(); ++k) {
    const Argument& own = arguments[fmt::format("title{}", k + 1)];
    file_->write((own.empty() ? titles[k] : own.word()) + "\n");
  }
  file_->flush();
  file_->mark();
}

void ResultFile::write(std::string_view block) {
  if (!file_) return;
  if (overwrites_) file_->return_to_mark();
  file_->write(block);
  file_->flush();
}

}  // namespace mote
