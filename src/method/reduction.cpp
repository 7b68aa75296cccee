#include "method/reduction.h"

#include <numeric>

#include "collective/group_sums.h"
#include "quantity/atom_values.h"
#include "quantity/local_values.h"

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

/// The same for a row of local values, with the value that it is to give.
struct ExtremeRow {
  double key = HUGE_VAL;
  LocalTable::Key row = {};
  double value = 0;

  void merge(const ExtremeRow& other) {
    if (std::tie(other.key, other.row) < std::tie(key, row)) *this = other;
  }
};

/// A mode, as kernels see it.
struct ReductionMode {
  explicit ReductionMode(std::string_view name)
      : seeks_extreme(name.starts_with('m')),
        is_sum(name.starts_with("sum")),
        squares(name.ends_with("sq")),
        is_absolute(name.ends_with("abs")),
        sign(name.starts_with("max") ? -1 : 1) {}

  /// What is summed, or of which the least is sought.
  [[nodiscard]] MOTE_INLINE double term(double value) const {
    return sign * (squares ? value * value : (is_absolute ? ::fabs(value) : value));
  }

  /// From the sum of the terms and their number.
  [[nodiscard]] double total(const ExactSums<2>& sums) const {
    return sums.value(0) / (is_sum ? 1 : std::max(sums.value(1), 1.0));
  }

  /// From the least term. As in LAMMPS, no values have the minimum 1e20.
  [[nodiscard]] double extreme(double least) const {
    return least == HUGE_VAL && is_absolute && sign < 0 ? 0 : sign * std::min(least, 1e20);
  }

  bool seeks_extreme;
  bool is_sum;
  bool squares;
  bool is_absolute;
  double sign;
};

template <class Value>
class Reduce : public Compute {
 public:
  Reduce(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        comm(context.comm),
        mode(arguments["mode"].word()),
        values(Value::all_of(arguments["value"].words, context.quantities)),
        chosen_by(values.size()) {
    const auto count = static_cast<int>(values.size());
    std::iota(chosen_by.begin(), chosen_by.end(), 0);
    for (const Argument& keyword : arguments.keywords()) {
      if (keyword.name != "replace") continue;
      if (!mode.seeks_extreme) fail("compute reduce: replace goes with min or max");
      chosen_by[IndexRange::single(keyword.word(0), count, "value") - 1] =
          IndexRange::single(keyword.word(1), count, "value") - 1;
    }
    set_offer(count == 1 ? Offer{.scalar = true, .scalar_is_extensive = mode.is_sum}
                         : Offer{.vector_size = count, .extensive = {mode.is_sum}});
  }

  void begin_run() override {
    for (const Value& value : values) value.check();
  }

  double evaluate_scalar() final { return evaluate_vector()[0]; }

 protected:
  const Communicator& comm;
  ReductionMode mode;
  std::vector<Value> values;
  std::vector<std::size_t> chosen_by;
};

class ReduceAtoms final : public Reduce<AtomValue> {
 public:
  ReduceAtoms(const Identity& identity, const Arguments& arguments, const Context& context, bool has_region)
      : Reduce(identity, arguments, context),
        system_(context.system),
        selection_(identity.group.bit, context.system, has_region ? arguments["region-ID"].word() : "") {}

  void begin_run() override {
    selection_.check(system_);
    Reduce::begin_run();
  }

  std::vector<double> evaluate_vector() override {
    const AtomColumns columns(values, group());
    std::vector<double> results;
    for (std::size_t k = 0; k < values.size(); ++k) {
      results.push_back(mode.seeks_extreme ? extreme(columns[k].view(), columns[chosen_by[k]].view())
                                           : total(columns[k].view()));
    }
    return results;
  }

  [[nodiscard]] double total(const Rows<const double>& column) const {
    const ReductionMode how = mode;
    return mode.total(sum_over<2>(
        system_, comm, selection_, KOKKOS_LAMBDA(int i, ExactSums<2>& terms) {
          terms[0].add(how.term(column[i]));
          terms[1].add(1);
        }));
  }

  [[nodiscard]] double extreme(const Rows<const double>& column, const Rows<const double>& keys) const {
    const ReductionMode how = mode;
    const Rows<const AtomId> id = system_.particles.id.view();
    const auto compare = KOKKOS_LAMBDA(int i, Extreme& best) { best.merge({how.term(keys[i]), id[i]}); };
    const Extreme best = comm.merged(reduce_in<Extreme>(system_, selection_, "reduce", compare));
    if (best.id == 0 || column.data() == keys.data()) return mode.extreme(best.key);
    const auto pick = KOKKOS_LAMBDA(int i, ExactSums<1>& picked) {
      picked[0].add(id[i] == best.id ? column[i] : 0);
    };
    return sum_over<1>(system_, comm, selection_, pick).value(0);
  }

 private:
  System& system_;
  Selection selection_;
};

/// The group plays no part: the local computes have their own.
class ReduceLocal final : public Reduce<LocalValue> {
 public:
  using Reduce::Reduce;

  std::vector<double> evaluate_vector() override {
    std::vector<double> results;
    for (std::size_t k = 0; k < values.size(); ++k) {
      results.push_back(mode.seeks_extreme ? extreme(k) : total(k));
    }
    return results;
  }

 private:
  [[nodiscard]] double total(std::size_t k) const {
    ExactSums<2> sums;
    for (const double value : values[k].evaluate()) {
      sums[0].add(mode.term(value));
      sums[1].add(1);
    }
    return mode.total(comm.merged(sums));
  }

  [[nodiscard]] double extreme(std::size_t k) const {
    const LocalColumns both(std::array{values[chosen_by[k]], values[k]}, comm);
    ExtremeRow own;
    for (std::size_t row = 0; row < both.keys.size(); ++row) {
      own.merge({mode.term(both.columns[0][row]), both.keys[row], both.columns[1][row]});
    }
    const ExtremeRow best = comm.merged(own);
    return best.key == HUGE_VAL || chosen_by[k] == k ? mode.extreme(best.key) : best.value;
  }
};

Syntax reduction_syntax(bool has_region) {
  std::vector<Parameter> parameters{
      arg::choice("mode", split("sum min max ave sumsq avesq sumabs aveabs minabs maxabs")),
      arg::word("value").repeated().means("c_ID, c_ID[column], v_name, or a property such as vx")};
  if (has_region) parameters.insert(parameters.begin(), arg::word("region-ID"));
  return Syntax(fmt::format("Reduces {} values: one to a scalar, several to a vector.",
                            has_region ? "per-atom" : "per-atom or local"),
                parameters,
                {{"replace",
                  {arg::word("I"), arg::word("J")},
                  "with min or max: give value I where value J has its extreme"},
                 {"inputs", {arg::choice("kind", split(has_region ? "peratom" : "peratom local"))}}});
}

}  // namespace

Style<Compute> reduction_style(ReducedAtoms atoms) {
  const bool has_region = atoms == ReducedAtoms::in_region;
  const auto make = [=](const Identity& identity, const Arguments& arguments,
                        const Context& context) -> std::unique_ptr<Compute> {
    // Older decks reduce local values without saying so.
    const bool is_local =
        arguments.given("inputs")
            ? arguments["inputs"].is("local")
            : !has_region && LocalValue::is_local(arguments["value"].word(), context.quantities);
    if (is_local) return std::make_unique<ReduceLocal>(identity, arguments, context);
    return std::make_unique<ReduceAtoms>(identity, arguments, context, has_region);
  };
  return {reduction_syntax(has_region), make};
}

}  // namespace mote
