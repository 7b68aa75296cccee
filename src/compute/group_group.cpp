#include "method/group_waves.h"

namespace mote {
namespace {

class GroupGroup final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("The pair energy between two groups, and as a vector the force on the first.",
                  {arg::word("group2")},
                  {{"molecule",
                    {arg::choice("pairs", {"off", "inter", "intra"}).otherwise("off")},
                    "count all pairs, those between molecules, or those within one"},
                   {"pair", {arg::yes_no().otherwise("yes")}},
                   {"kspace", {arg::yes_no().otherwise("no")}, "add what kspace_style gives these pairs"},
                   {"boundary",
                    {arg::yes_no().otherwise("yes")},
                    "with kspace yes: add the energy with the background of a net charge"}});
  }

  GroupGroup(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        quantities_(context.quantities),
        other_(arguments["group2"].word()),
        has_pairs_(arguments["pair"].yes()),
        has_waves_(arguments["kspace"].yes()),
        has_background_(arguments["boundary"].yes()) {
    if (has_waves_ && !arguments["molecule"].is("off")) {
      fail("the long-range part of Coulomb's law cannot tell molecules apart; use 'kspace no'");
    }
    if (!arguments["molecule"].is("off")) {
      molecules_ =
          arguments["molecule"].is("intra") ? GroupPairs::Molecules::same : GroupPairs::Molecules::different;
    }
    set_offer({.scalar = true, .scalar_is_extensive = true, .vector_size = 3, .extensive = {true}});
    begin_run();
  }

  void begin_run() override { static_cast<void>(chosen()); }

  double evaluate_scalar() override {
    update();
    return totals_.energy + totals_.coulomb_energy;
  }

  std::vector<double> evaluate_vector() override {
    update();
    return {totals_.force.x, totals_.force.y, totals_.force.z};
  }

 private:
  [[nodiscard]] GroupPairs chosen() const {
    if (molecules_ != GroupPairs::Molecules::any) static_cast<void>(quantities_.system().required_molecule());
    return {group(), quantities_.system().groups.find(other_).bit, molecules_};
  }

  /// One search serves both the scalar and the vector.
  void update() {
    if (updated_at_ == quantities_.system().revision) return;
    totals_ = has_pairs_ ? sum_pairs(present_pair_style(quantities_), chosen(), quantities_) : PairTotals{};
    if (has_waves_) {
      const PairTotals waves = sum_waves(group(), chosen().second, has_background_, quantities_);
      totals_.coulomb_energy += waves.coulomb_energy;
      totals_.force += waves.force;
    }
    updated_at_ = quantities_.system().revision;
  }

  Quantities& quantities_;
  std::string other_;
  bool has_pairs_;
  bool has_waves_;
  bool has_background_;
  GroupPairs::Molecules molecules_ = GroupPairs::Molecules::any;
  PairTotals totals_;
  std::optional<std::uint64_t> updated_at_;
};

const bool group_group_registered = register_compute<GroupGroup>("group/group");

}  // namespace
}  // namespace mote
