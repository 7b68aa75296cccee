#include "collective/atom_editing.h"
#include "force/force_field.h"
#include "modify/fix.h"
#include "system/selection.h"

namespace mote {
namespace {

class Evaporate final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Deletes atoms from a region at random. Its scalar is the number that it has deleted.",
                  {arg::positive_int("N").means("steps between deletions"),
                   arg::positive_int("M").means("atoms to delete each time"), arg::word("region-ID"),
                   arg::integer("seed").above(0)},
                  {{"molecule",
                    {arg::yes_no().otherwise("no")},
                    "delete their whole molecules, until at least M atoms are gone"}});
  }

  Evaporate(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::pre_force}}),
        system_(context.system),
        comm_(context.comm),
        forces_(context.forces),
        every_(arguments["N"].integer()),
        wanted_(arguments["M"].integer()),
        candidates_(identity.group.bit, context.system, arguments["region-ID"].word()),
        takes_molecules_(arguments["molecule"].yes()),
        noise_(arguments["seed"].integer(), Purpose::evaporation, identity.id) {
    if (takes_molecules_) static_cast<void>(system_.required_molecule());
    set_offer({.scalar = true});
  }

  void begin_run() override { candidates_.check(system_); }

  void pre_force() override {
    if (system_.clock.step() == system_.clock.run.first || system_.clock.step() % every_ != 0) return;
    const std::vector<int> rows = candidates_.rows(system_);
    std::int64_t count = std::min(wanted_, comm_.sum(std::ssize(rows)));
    if (count == 0) return;
    const auto first = [&](std::int64_t atoms) {
      const std::vector<int> chosen =
          choose_at_random(system_, comm_, rows, atoms, noise_.at(system_.clock.noise_tick()));
      return takes_molecules_ ? with_their_molecules(system_, comm_, chosen) : chosen;
    };
    // The fewest of them whose molecules suffice, by bisection.
    for (std::int64_t too_few = 0; takes_molecules_ && count - too_few > 1;) {
      const std::int64_t middle = (count + too_few) / 2;
      (comm_.sum(std::ssize(first(middle))) >= wanted_ ? count : too_few) = middle;
    }
    const std::int64_t before = system_.total_atoms;
    remove_atoms(system_, comm_, first(count), false);
    deleted_ += before - system_.total_atoms;
    forces_.follow_edit(ForceField::Edit::atoms);
  }

  double scalar() override { return static_cast<double>(deleted_); }
  void keep(State& state) override { state("deleted", deleted_); }

 private:
  System& system_;
  const Communicator& comm_;
  ForceField& forces_;
  Step every_;
  std::int64_t wanted_;
  Selection candidates_;
  bool takes_molecules_;
  NoiseStream noise_;
  std::int64_t deleted_ = 0;
};

const bool evaporate_registered = register_fix<Evaporate>("evaporate");

}  // namespace
}  // namespace mote
