#include "KOKKOS/totals.h"
#include "collective/group_links.h"
#include "collective/group_sums.h"
#include "modify/compute.h"

namespace mote {
namespace {

class CountByType final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "How many atoms or links of each type are within the group, as a vector. For bonds, the scalar "
        "counts "
        "those that their style has broken.",
        {arg::choice("kind", {"atom", "bond", "angle", "dihedral", "improper"})});
  }

  CountByType(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        kind_(*std::ranges::find(all_typed, arguments["kind"].word(), name_of)) {
    if (kind_ != Typed::atom) require_links(system_, kind_, "compute count/type " + arguments["kind"].word());
    set_offer({.scalar = kind_ == Typed::bond, .vector_size = system_.type_count(kind_)});
  }

  double evaluate_scalar() override {
    std::int64_t broken = 0;
    system_.topology.bonds.for_each_kept(system_.particles,
                                         [&](int /*row*/, const Link<2>& bond) { broken += bond.type == 0; });
    return static_cast<double>(comm_.sum(broken));
  }

  std::vector<double> evaluate_vector() override {
    if (kind_ == Typed::atom) {
      const std::vector<double> counts = count_by_type(system_, comm_, group());
      return {counts.begin() + 1, counts.end()};
    }
    std::vector<Count> counts(system_.type_count(kind_));
    for (const GroupLink& link : links_within(system_, comm_, kind_, group()))
      ++counts[std::abs(link.type) - 1].value;
    comm_.merge_each<Count>(counts);
    std::vector<double> values;
    for (const Count& count : counts) values.push_back(static_cast<double>(count.value));
    return values;
  }

 private:
  const System& system_;
  const Communicator& comm_;
  Typed kind_;
};

const bool count_type_registered = register_compute<CountByType>("count/type");

}  // namespace
}  // namespace mote
