#include <set>

#include "collective/link_editing.h"
#include "force/bonded_forces.h"
#include "force/force_field.h"
#include "force/pair_forces.h"
#include "method/bond_swaps.h"
#include "modify/modify.h"

namespace mote {
namespace {

class BondSwapping final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Lets two bonds exchange their ends, by the Metropolis rule. Its vector counts swaps and attempts.",
        {arg::positive_int("Nevery").means("steps between attempts"),
         arg::real("fraction").at_least(0).at_most(1).means("of the atoms, which are looked at"),
         arg::real("cutoff").above(0).means("the old and the new bonds must be shorter"),
         arg::integer("seed").above(0)});
  }

  BondSwapping(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::pre_force}}),
        context_(context),
        every_(arguments["Nevery"].integer()),
        rules_{identity.group.bit, arguments["fraction"].real(), arguments["cutoff"].real()},
        choices_(arguments["seed"].integer(), Purpose::bond_swap, identity.id),
        verdicts_(arguments["seed"].integer(), Purpose::bond_swap, identity.id + " verdicts"),
        temperature_(identity.id + "_temp") {
    static_cast<void>(context.system.required_molecule());
    context.modify.add_helper_compute(identity, temperature_, {"temp"}, context.system.groups.find("all"),
                                      context);
    set_offer({.vector_size = 2});
  }

  bool modify(const Argument& keyword) override {
    if (keyword.name == "temp") temperature_ = context_.modify.temperature(keyword.word()).id();
    return keyword.name == "temp";
  }

  void begin_run() override {
    const Topology& topology = context_.system.topology;
    if (!BondedForces::of(context_.forces, Typed::bond).chosen.style)
      fail("fix {} needs a bond_style; put one before the run", id());
    if (topology.dihedrals.total + topology.impropers.total > 0) {
      fail("fix {} cannot carry dihedrals and impropers over to new bonds; remove them with delete_bonds",
           id());
    }
    const SpecialWeights& weights = PairForces::of(context_.forces).special_weights;
    if (weights.lj[2] != 1 || weights.lj[3] != 1 ||
        (PairForces::of(context_.forces).needs().charges && (weights.changes(2) || weights.changes(3)))) {
      fail(
          "fix {} needs the full pair forces between atoms that are two and three bonds apart; use "
          "'special_bonds fene'",
          id());
    }
    static_cast<void>(context_.modify.temperature(temperature_));
  }

  void pre_force() override {
    const System& system = context_.system;
    if (system.clock.step() == system.clock.run.first || system.clock.step() % every_ != 0) return;
    const std::vector<BondSwap> swaps = propose_swaps(
        context_, rules_, choices_.at(system.clock.noise_tick()), 1 + system.total_atoms / atoms_per_attempt);
    if (swaps.empty()) return;
    const double kt = system.units.boltzmann * context_.modify.temperature(temperature_).scalar();
    const Noise verdicts = verdicts_.at(system.clock.noise_tick());
    const auto weighed = weigh_swaps(context_, swaps);
    std::vector<BondSwap::Change> accepted;
    std::set<AtomId> changed;
    for (std::size_t k = 0; k < swaps.size(); ++k) {
      const auto& [change, rise] = weighed[k];
      std::vector<AtomId> atoms(swaps[k].atoms.begin(), swaps[k].atoms.end());
      for (const Link<3>& angle : change.old_angles)
        atoms.insert(atoms.end(), angle.atoms.begin(), angle.atoms.end());
      if (std::ranges::any_of(atoms, [&](AtomId atom) { return changed.contains(atom); })) continue;
      ++counts_[1];
      if (!(rise < -kt * std::log(verdicts.centred(atoms[0]).x + 0.5))) continue;
      changed.insert(atoms.begin(), atoms.end());
      accepted.push_back(change);
    }
    if (accepted.empty()) return;
    counts_[0] += static_cast<double>(accepted.size());
    replace(context_.system.topology.bonds, accepted, &BondSwap::Change::old_bonds,
            &BondSwap::Change::new_bonds);
    replace(context_.system.topology.angles, accepted, &BondSwap::Change::old_angles,
            &BondSwap::Change::new_angles);
    context_.forces.follow_edit(ForceField::Edit::links);
  }

  const std::vector<double>& vector() override { return counts_; }

  void keep(State& state) override {
    state("counts", counts_);
    state.require(counts_.size() == 2, "counts");
  }

 private:
  /// LAMMPS makes one attempt per rank, and a rank usually has about this many.
  static constexpr std::int64_t atoms_per_attempt = 20'000;

  template <int size>
  using LinksOfChange = std::vector<Link<size>> BondSwap::Change::*;

  template <int size>
  void replace(Links<size>& links, const std::vector<BondSwap::Change>& changes, LinksOfChange<size> old_ones,
               LinksOfChange<size> new_ones) const {
    std::set<std::array<AtomId, size>> gone;
    std::vector<Link<size>> created;
    for (const BondSwap::Change& change : changes) {
      for (Link<size> link : change.*old_ones) {
        gone.insert(link.atoms);
        std::ranges::reverse(link.atoms);
        gone.insert(link.atoms);
      }
      if (context_.comm.is_root())
        created.insert(created.end(), (change.*new_ones).begin(), (change.*new_ones).end());
    }
    if (gone.empty()) return;
    const Particles& atoms = context_.system.particles;
    retype_links(links, atoms, context_.comm, [&](std::size_t /*slot*/, const Link<size>& link) {
      return gone.contains(link.atoms) ? 0 : link.type;
    });
    insert_links(links, atoms, context_.comm, created);
  }

  Context context_;
  Step every_;
  SwapRules rules_;
  NoiseStream choices_;
  NoiseStream verdicts_;
  std::string temperature_;
  std::vector<double> counts_{0, 0};
};

const bool bond_swap_registered = register_fix<BondSwapping>("bond/swap");

}  // namespace
}  // namespace mote
