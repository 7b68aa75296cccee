#include "method/correlating_fix.h"

namespace mote {
namespace {

bool is_correlated(const std::string& type, int earlier, int later) {
  if (type == "full" || type == "first") return type == "full" || earlier == 0;
  return earlier == later ? type.starts_with("auto") : type.ends_with(earlier < later ? "upper" : "lower");
}

}  // namespace

Keyword CorrelatingFix::type_keyword() {
  return {"type",
          {arg::choice("pairs", {"auto", "upper", "lower", "auto/upper", "auto/lower", "full", "first"})
               .otherwise("auto")},
          "which pairs of values"};
}

CorrelatingFix::CorrelatingFix(const Identity& identity, const Arguments& arguments, const Context& context)
    : Fix(identity, {{Hook::end_of_step}}),
      clock_(context.system.clock),
      values_(arguments, Quantities::Shape::scalar, context.quantities),
      every_(arguments["Nevery"].integer()),
      frequency_(arguments["Nfreq"].integer()),
      start_(arguments["start"].integer()),
      source_(identity, arguments, context.quantities) {
  for (int earlier = 0; earlier < values_.count(); ++earlier) {
    for (int later = 0; later < values_.count(); ++later) {
      if (is_correlated(arguments["type"].word(), earlier, later)) pairs_.emplace_back(earlier, later);
    }
  }
}

void CorrelatingFix::open_file(const Arguments& arguments, const Context& context,
                               std::vector<std::string> titles) {
  for (const auto& [earlier, later] : pairs_) {
    titles.back() += fmt::format(" {}*{}", values_.names()[earlier], values_.names()[later]);
  }
  file_.emplace(arguments, context.comm, context.disk, std::move(titles));
}

void CorrelatingFix::keep(State& state) {
  source_.require_same(state);
  state.same("values", values_.names());
  state("sampled at", sampled_at_);
  keep_sums(state);
  state("file", *file_);
}

bool CorrelatingFix::are_whole(const RecentSamples& recent) const {
  return std::ranges::all_of(recent,
                             [&](const Sample& sample) { return std::ssize(sample) == values_.count(); });
}

void CorrelatingFix::begin_run() {
  values_.check();
  // After a jump of the step count, the samples so far are no longer Nevery apart from the next.
  if (sampled_at_ && (clock_.step() < *sampled_at_ || clock_.step() >= *sampled_at_ + every_)) {
    forget_recent();
    sampled_at_.reset();
  }
}

bool CorrelatingFix::is_due(Step step) const {
  return step % every_ == 0 && step >= start_ && step != sampled_at_;
}

void CorrelatingFix::first_step() {
  if (is_due(clock_.step())) end_of_step();
}

void CorrelatingFix::end_of_step() {
  sampled_at_ = clock_.step();
  add(values_.sample().values);
  if (clock_.step() % frequency_ == 0) conclude();
}

void CorrelatingFix::add_products(const RecentSamples& recent, int first_delay, Table& sums) const {
  for (int delay = first_delay; delay < std::ssize(recent); ++delay) {
    int column = sums.columns - pair_count() - 1;
    sums.at(delay, column) += 1;
    for (const auto& [earlier, later] : pairs_) {
      sums.at(delay, ++column) += recent[delay][earlier] * recent[0][later];
    }
  }
}

}  // namespace mote
