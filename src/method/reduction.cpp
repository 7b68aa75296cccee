#include "method/reduction.h"

#include <numeric>

#include "collective/group_sums.h"
#include "quantity/atom_values.h"

namespace mote {
namespace {

/// The atom with the least key; among equals, the one with the lowest ID.
struct Extreme {
  double key = HUGE_VAL;
  AtomId id = 0;

  MOTE_INLINE void merge(const Extreme& other) {
    if (other.key < key || (other.key == key && other.id < id)) *this = other;
  }
};

class Reduce final : public Compute {
 public:
  static Syntax syntax(bool has_region) {
    std::vector<Parameter> parameters{
        arg::choice("mode", split("sum min max ave sumsq avesq sumabs aveabs minabs maxabs")),
        arg::word("value").repeated().means("c_ID, c_ID[column], v_name, or a property such as vx")};
    if (has_region) parameters.insert(parameters.begin(), arg::word("region-ID"));
    return Syntax("Reduces per-atom values: one to a scalar, several to a vector.", parameters,
                  {{"replace",
                    {arg::word("I"), arg::word("J")},
                    "with min or max: give value I of the atom that has the extreme of value J"},
                   {"inputs", {arg::choice("kind", {"peratom"})}}});
  }

  Reduce(const Identity& identity, const Arguments& arguments, const Context& context, bool has_region)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        selection_(identity.group.bit, context.system, has_region ? arguments["region-ID"].word() : ""),
        mode_(arguments["mode"].word()),
        values_(AtomValue::all_of(arguments["value"].words, context.quantities)),
        chosen_by_(values_.size()) {
    const auto count = static_cast<int>(values_.size());
    std::iota(chosen_by_.begin(), chosen_by_.end(), 0);
    for (const Argument& keyword : arguments.keywords()) {
      if (keyword.name != "replace") continue;
      if (!mode_.starts_with('m')) fail("compute reduce: replace goes with min or max");
      chosen_by_[IndexRange::single(keyword.word(0), count, "value") - 1] =
          IndexRange::single(keyword.word(1), count, "value") - 1;
    }
    const bool is_sum = mode_.starts_with("sum");
    set_offer(count == 1 ? Offer{.scalar = true, .scalar_is_extensive = is_sum}
                         : Offer{.vector_size = count, .extensive = {is_sum}});
  }

  void begin_run() override {
    selection_.check(system_);
    for (const AtomValue& value : values_) value.check();
  }

  double evaluate_scalar() override { return evaluate_vector()[0]; }

  std::vector<double> evaluate_vector() override {
    const AtomColumns columns(values_, group());
    std::vector<double> results;
    for (std::size_t k = 0; k < values_.size(); ++k) {
      results.push_back(mode_.starts_with('m') ? extreme(columns[k].view(), columns[chosen_by_[k]].view())
                                               : total(columns[k].view()));
    }
    return results;
  }

  [[nodiscard]] double total(const Rows<const double>& values) const {
    const bool squares = mode_.ends_with("sq");
    const bool is_absolute = mode_.ends_with("abs");
    const auto sums = sum_over<2>(
        system_, comm_, selection_, KOKKOS_LAMBDA(int i, ExactSums<2>& terms) {
          terms[0].add(squares ? values[i] * values[i] : (is_absolute ? ::fabs(values[i]) : values[i]));
          terms[1].add(1);
        });
    return sums.value(0) / (mode_.starts_with("ave") ? std::max(sums.value(1), 1.0) : 1);
  }

  /// As in LAMMPS, no atoms have the minimum 1e20.
  [[nodiscard]] double extreme(const Rows<const double>& values, const Rows<const double>& keys) const {
    const double sign = mode_.starts_with("min") ? 1 : -1;
    const bool is_absolute = mode_.ends_with("abs");
    const Rows<const AtomId> id = system_.particles.id.view();
    const auto compare = KOKKOS_LAMBDA(int i, Extreme& best) {
      best.merge({sign * (is_absolute ? ::fabs(keys[i]) : keys[i]), id[i]});
    };
    const Extreme best = comm_.merged(reduce_in<Extreme>(system_, selection_, "reduce", compare));
    if (best.id == 0 && mode_ == "maxabs") return 0;
    if (best.id == 0 || values.data() == keys.data()) return sign * std::min(best.key, 1e20);
    const auto pick = KOKKOS_LAMBDA(int i, ExactSums<1>& picked) {
      picked[0].add(id[i] == best.id ? values[i] : 0);
    };
    return sum_over<1>(system_, comm_, selection_, pick).value(0);
  }

 private:
  System& system_;
  const Communicator& comm_;
  Selection selection_;
  std::string mode_;
  std::vector<AtomValue> values_;
  std::vector<int> chosen_by_;
};

}  // namespace

Style<Compute> reduction_style(ReducedAtoms atoms) {
  const bool has_region = atoms == ReducedAtoms::in_region;
  return Style<Compute>::variant_of<Reduce>(Reduce::syntax(has_region), has_region);
}

}  // namespace mote
