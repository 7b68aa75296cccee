#include "method/averaging.h"
#include "quantity/atom_values.h"

namespace mote {
namespace {

class AveAtom final : public AveragingFix {
 public:
  static Syntax syntax() {
    return Syntax("Averages per-atom values over time.",
                  Sampling::parameters(
                      {arg::word("value").repeated().means("c_ID, f_ID, v_name, or a property such as vx")}));
  }

  AveAtom(const Identity& identity, const Arguments& arguments, const Context& context)
      : AveragingFix(identity, arguments, context),
        system_(context.system),
        values_(AtomValue::all_of(arguments["value"].words, context.quantities)) {
    for (std::size_t k = 1; k <= values_.size(); ++k) {
      sums_.emplace_back(system_.particles, identity.field_name(fmt::format("sum {}", k)));
      means_.emplace_back(system_.particles, identity.field_name(fmt::format("mean {}", k)));
    }
    set_offer({.atom_columns = values_.size() == 1 ? 0 : static_cast<int>(values_.size())});
    open_file(arguments, {});
  }

  Rows<const double> per_atom(int column) override {
    // The field may hold what a fix with other arguments has left in a restart file.
    if (!has_result_) means_[column]->zero();
    return means_[column]->view();
  }

  void sample(bool is_first) override {
    samples_ = is_first ? 1 : samples_ + 1;
    const AtomColumns columns(values_, group());
    for (std::size_t k = 0; k < values_.size(); ++k) {
      if (samples_ == 1) sums_[k]->zero();
      const Rows<double> sum = sums_[k]->view();
      const Rows<const double> value = columns[k].view();
      for_each_in(
          system_.particles, group(), "ave/atom: sample", KOKKOS_LAMBDA(int i) { sum[i] += value[i]; });
    }
  }

  void conclude() override {
    const double samples = samples_;
    for (std::size_t k = 0; k < values_.size(); ++k) {
      const Rows<const double> sum = sums_[k]->view();
      const Rows<double> mean = means_[k]->view();
      for_each(
          "ave/atom: mean", system_.particles.count(), KOKKOS_LAMBDA(int i) { mean[i] = sum[i] / samples; });
    }
    has_result_ = true;
    ++system_.revision;
  }

 private:
  void keep_sums(State& state) override {
    // The same arguments may name a compute that now has other columns.
    state.same("values", values_.size());
    state("samples", samples_);
    state.require(samples_ >= 0, "samples");
    state("has result", has_result_);
  }

  void check_inputs() override {
    for (const AtomValue& value : values_) value.check();
  }

  [[nodiscard]] std::string result_text(Step /*step*/) const override { return {}; }

  System& system_;
  std::vector<AtomValue> values_;
  std::deque<ScopedField<double>> sums_;
  std::deque<ScopedField<double>> means_;
  double samples_ = 0;  // in the sums
  bool has_result_ = false;
};

const bool ave_atom_registered = register_fix<AveAtom>("ave/atom");

}  // namespace
}  // namespace mote
