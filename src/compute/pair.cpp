#include "force/pair_forces.h"
#include "method/single_pairs.h"

namespace mote {
namespace {

class PairStyleEnergy final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The energy of the pair style, or of one part of a hybrid style, without tail corrections.",
        {arg::word("style"), arg::positive_int("N").optional().means("which one, if it is listed twice")},
        {{"epair", {}, "all of it, which is the default"},
         {"evdwl", {}, "all but Coulomb's"},
         {"ecoul", {}, "Coulomb's"}});
  }

  PairStyleEnergy(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        quantities_(context.quantities),
        pairs_(PairForces::of(context.forces)),
        name_(without_suffix(arguments["style"].word())),
        number_(arguments.given("N") ? arguments["N"].integer() : 0),
        wanted_(arguments.keywords().empty() ? "epair" : arguments.keywords().back().name) {
    set_offer({.scalar = true, .scalar_is_extensive = true});
  }

  void begin_run() override { static_cast<void>(style()); }

  double evaluate_scalar() override {
    const bool is_whole = &style() == &present_pair_style(quantities_);
    const PairTotals totals = is_whole ? tallied() : sum_pairs(style(), {}, quantities_);
    return (wanted_ == "ecoul" ? 0 : totals.energy) + (wanted_ == "evdwl" ? 0 : totals.coulomb_energy);
  }

 private:
  [[nodiscard]] const PairStyle& style() const {
    PairStyle& whole = pairs_.chosen.required("pair");
    const std::vector<PairStyle*> parts =
        name_ == pairs_.chosen.name ? std::vector{&whole} : whole.parts_named(name_);
    if (parts.empty())
      fail("compute {}: pair_style {} has no part {}; name one in use", id(), pairs_.chosen.name, name_);
    if (number_ > parts.size() || (number_ == 0 && parts.size() > 1)) {
      fail("compute {}: {} must be followed by a number from 1 to {}", id(), name_, parts.size());
    }
    return *parts[std::max<std::size_t>(number_, 1) - 1];
  }

  /// This also serves the styles that cannot be asked about single pairs.
  [[nodiscard]] PairTotals tallied() const {
    const Contribution all = quantities_.thermo.forces.contribution("pair");
    return {all.energy - all.coulomb_energy - pairs_.correction().energy, all.coulomb_energy, {}};
  }

  Quantities& quantities_;
  const PairForces& pairs_;
  std::string name_;
  std::size_t number_;  // 0 if none is given
  std::string wanted_;
};

const bool pair_energy_registered = register_compute<PairStyleEnergy>("pair");

}  // namespace
}  // namespace mote
