#include <deque>

#include "collective/group_sums.h"
#include "modify/fix.h"
#include "quantity/atom_values.h"

namespace mote {
namespace {

class StoreState final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Keeps per-atom values: properties as they are now, and the others as they are when the next run "
        "begins.",
        {arg::integer("N").at_least(0).at_most(1e18).means("steps between renewals; 0 for none"),
         arg::word("value").repeated().means("c_ID, f_ID, v_name, or a property such as xu")},
        {{"com", {arg::yes_no().otherwise("no")}, "take xu, yu and zu from the group's centre of mass"}});
  }

  StoreState(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}}),
        system_(context.system),
        comm_(context.comm),
        every_(arguments["N"].integer()),
        is_from_centre_(arguments["com"].yes()),
        values_(AtomValue::all_of(arguments["value"].words, context.quantities)) {
    const std::vector<std::string> saved = system_.particles.waiting_fields();
    for (std::size_t k = 0; k < values_.size(); ++k) {
      // Only the same value of the same group finds its field in a restart file.
      const std::string name = identity.field_name(
          fmt::format("first {}{} of {}, column {}", values_[k].name(),
                      is_from_centre_ ? " from the centre" : "", identity.group.name, k + 1));
      fields_.emplace_back(system_.particles, name);
      if (std::ranges::count(saved, name) > 0) continue;
      if (Reference::parse(values_[k].name())) {
        awaiting_run_.push_back(k);
      } else {
        store(k);
      }
    }
    set_offer({.atom_columns = values_.size() == 1 ? 0 : static_cast<int>(values_.size())});
  }

  void keep(State& state) override {
    std::vector<std::size_t> saved = awaiting_run_;
    state("awaiting a run", saved);
    if (!state.loads()) return;
    for (const std::size_t k : saved) {
      if (k < values_.size() && Reference::parse(values_[k].name())) awaiting_run_.push_back(k);
    }
  }

  void begin_run() override {
    for (const AtomValue& value : values_) value.check();
  }

  void first_step() override {
    for (const std::size_t k : std::exchange(awaiting_run_, {})) store(k);
  }

  [[nodiscard]] bool is_due(Step step) const override { return every_ > 0 && step % every_ == 0; }

  void end_of_step() override {
    for (std::size_t k = 0; k < values_.size(); ++k) store(k);
    ++system_.revision;
  }

  Rows<const double> per_atom(int column) override { return fields_[column]->view(); }

  void store(std::size_t column) {
    const Rows<const double> values = values_[column].evaluate(buffer_, group());
    const double origin = origin_of(values_[column].name());
    fields_[column]->zero();
    const Rows<double> kept = fields_[column]->view();
    for_each_in(
        system_.particles, group(), "store/state", KOKKOS_LAMBDA(int i) { kept[i] = values[i] - origin; });
  }

 private:
  [[nodiscard]] double origin_of(const std::string& name) const {
    if (!is_from_centre_ || (name != "xu" && name != "yu" && name != "zu")) return 0;
    return GroupBody(system_, comm_, group()).centre()[name[0] - 'x'];
  }

  System& system_;
  const Communicator& comm_;
  Step every_;
  bool is_from_centre_;
  std::vector<AtomValue> values_;
  std::deque<ScopedField<double>> fields_;
  std::vector<std::size_t> awaiting_run_;  // columns
  Buffer<double> buffer_;
};

const bool store_state_registered = register_fix<StoreState>("store/state");

}  // namespace
}  // namespace mote
