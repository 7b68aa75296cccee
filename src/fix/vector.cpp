#include "method/averaging.h"

namespace mote {
namespace {

class VectorFix final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Keeps global values every N steps: one as a growing vector, several as an array.",
                  {arg::positive_int("N"), GlobalValues::parameter()},
                  {{"nmax", {arg::positive_int("length")}, "keep only the latest ones"}});
  }

  VectorFix(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}}),
        clock_(context.system.clock),
        values_(arguments, Quantities::Shape::scalar, context.quantities),
        source_(identity, arguments, context.quantities),
        every_(arguments["N"].integer()),
        most_rows_(arguments.given("nmax") ? arguments["nmax"].small_integer()
                                           : std::numeric_limits<int>::max()),
        kept_{values_.count(), {}} {
    set_offer(values_.count() == 1
                  ? Offer{.vector_size = 0, .extensive = values_.extensive()}
                  : Offer{.array_columns = values_.count(), .extensive = values_.extensive()});
  }

  void begin_run() override { values_.check(); }
  [[nodiscard]] bool is_due(Step step) const override { return step % every_ == 0; }

  void keep(State& state) override {
    state.same("values", values_.names());
    source_.require_same(state);
    state("rows", kept_.values);
    state("kept at", kept_at_);
  }

  void first_step() override {
    if (is_due(clock_.step()) && kept_at_ != clock_.noise_tick()) end_of_step();
  }

  void end_of_step() override {
    const Table row = values_.sample();
    if (kept_.rows() == most_rows_) {
      kept_.values.erase(kept_.values.begin(), kept_.values.begin() + kept_.columns);
    }
    kept_.values.insert(kept_.values.end(), row.values.begin(), row.values.end());
    kept_at_ = clock_.noise_tick();
  }

  const std::vector<double>& vector() override { return kept_.values; }
  const Table& array() override { return kept_; }

 private:
  const Clock& clock_;
  GlobalValues values_;
  SampleSource source_;
  Step every_;
  int most_rows_;
  Table kept_;
  std::optional<std::uint64_t> kept_at_;
};

const bool vector_registered = register_fix<VectorFix>("vector");

}  // namespace
}  // namespace mote
