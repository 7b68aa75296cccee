#include "method/bond_swaps.h"

#include "collective/bond_graph.h"
#include "comm/directory.h"
#include "force/bonded_forces.h"
#include "force/pair_forces.h"
#include "force/pair_search.h"

namespace mote {
namespace {

/// What a swap needs to know of some atoms, wherever they are.
class SwapAtoms {
 public:
  struct Atom {
    Vec3 x;
    AtomId molecule;
    GroupMask groups;
    double charge;
    int type;
  };

  SwapAtoms(const Context& context, const std::vector<AtomId>& wanted) : box_(context.system.box) {
    const System& system = context.system;
    const auto x = system.particles.x.read();
    const auto molecule = system.required_molecule().read();
    const auto groups = system.particles.groups.read();
    const auto type = system.particles.type.read();
    std::vector<Atom> own;
    for (int i = 0; i < system.particles.count(); ++i)
      own.push_back({box_.wrapped(x[i]), molecule[i], groups[i], 0, type[i]});
    if (system.charge()) {
      const auto charge = system.charge()->read();
      for (std::size_t i = 0; i < own.size(); ++i) own[i].charge = charge[i];
    }
    const std::vector<Atom> found =
        look_up<Atom>(context.comm, system.particles.id.read().span(), own, 1, wanted);
    for (std::size_t k = 0; k < wanted.size(); ++k) atoms_[wanted[k]] = found[k];
  }

  const Atom& operator[](AtomId id) const { return atoms_.at(id); }

  [[nodiscard]] Vec3 arm(AtomId from, AtomId to) const {
    const Vec3 separation = atoms_.at(to).x - atoms_.at(from).x;
    return separation - box_.shift(box_.periods_in(separation));
  }

 private:
  const Box& box_;
  std::unordered_map<AtomId, Atom> atoms_;
};

bool is_open(const BondSwap& swap, const SwapRules& rules, const SwapAtoms& atoms) {
  const auto [a1, a2, b1, b2] = swap.atoms;
  const auto is_short = [&](AtomId from, AtomId to) {
    return squared(atoms.arm(from, to)) < rules.cutoff * rules.cutoff;
  };
  return atoms[a1].molecule == atoms[b1].molecule && atoms[a2].molecule == atoms[b2].molecule &&
         (atoms[a2].groups & atoms[b1].groups & rules.group) != 0 && is_short(a1, a2) && is_short(b1, b2) &&
         is_short(a1, b2) && is_short(b1, a2);
}

/// With the first atom of each pair as a1, and the second as b2.
std::vector<BondSwap> swaps_across(const Context& context, const SwapRules& rules, const Noise& noise,
                                   const std::vector<PairSearch::Pair>& pairs) {
  std::vector<AtomId> involved;
  for (const PairSearch::Pair& pair : pairs) involved.insert(involved.end(), {pair.first, pair.second});
  BondGraph graph(context.system, context.comm);
  graph.fetch(involved);
  graph.widen();
  std::vector<BondSwap> swaps;
  for (const PairSearch::Pair& pair : pairs) {
    if (graph.are_bonded(pair.first, pair.second)) continue;
    for (const auto& [a2, a_type] : graph.partners_of(pair.first)) {
      for (const auto& [b1, b_type] : graph.partners_of(pair.second)) {
        if (a_type < 0 || b_type < 0 || a2 == b1 || graph.are_bonded(a2, b1)) continue;
        involved.insert(involved.end(), {a2, b1});
        swaps.push_back({{pair.first, a2, b1, pair.second},
                         {static_cast<int>(a_type), static_cast<int>(b_type)},
                         {noise.centred(pair.first).x,
                          noise.centred(a2).y + noise.centred(b1).z + noise.centred(pair.second).y}});
      }
    }
  }
  const SwapAtoms atoms(context, involved);
  std::erase_if(swaps, [&](const BondSwap& swap) { return !is_open(swap, rules, atoms); });
  return swaps;
}

/// An angle over one of the two bonds goes over to the bond that its middle atom gets.
void add_angle_change(const Link<3>& angle, const BondSwap& swap, BondSwap::Change& change) {
  Link<3> changed = angle;
  for (int k = 0; k < 4; ++k) {
    for (const int end : {0, 2}) {
      if (angle.atoms[1] == swap.atoms[k] && angle.atoms[end] == swap.atoms[k ^ 1])
        changed.atoms[end] = swap.atoms[3 - k];
    }
  }
  if (!angle.exists() || changed == angle || std::ranges::count(change.old_angles, angle) > 0) return;
  change.old_angles.push_back(angle);
  change.new_angles.push_back(changed);
}

template <class Style, class Probe>
std::vector<Probe> probed(const std::unique_ptr<Style>& style, const std::vector<Probe>& probes) {
  Buffer<Probe> buffer;
  buffer.assign(probes);
  if (style && !probes.empty()) style->probe(buffer.view());
  return buffer.copy_to_vector();
}

/// With what the bonds take from the energy of their pairs.
double energy_of(const Context& context, const SwapAtoms& atoms, const std::vector<Link<2>>& bonds,
                 const std::vector<Link<3>>& angles) {
  const PairForces& pair_forces = PairForces::of(context.forces);
  const SpecialWeights& weights = pair_forces.special_weights;
  std::vector<LinkProbe> of_bonds;
  std::vector<PairProbe> of_pairs;
  for (const auto& [ends, type] : bonds) {
    const Vec3 arm = atoms.arm(ends[1], ends[0]);
    of_bonds.push_back({static_cast<int>(type), {arm}});
    PairProbe pair{{atoms[ends[0]].type, atoms[ends[1]].type},
                   squared(arm),
                   atoms[ends[0]].charge * atoms[ends[1]].charge};
    of_pairs.push_back(pair);
    pair.weight = weights.lj[1];
    pair.coulomb_weight = weights.coulomb[1];
    of_pairs.push_back(pair);
  }
  std::vector<LinkProbe> of_angles;
  for (const auto& [ends, type] : angles) {
    if (type > 0) {
      of_angles.push_back(
          {static_cast<int>(type), {atoms.arm(ends[1], ends[0]), atoms.arm(ends[1], ends[2])}});
    }
  }
  double energy = 0;
  const BondedForces& bond_forces = BondedForces::of(context.forces, Typed::bond);
  for (const LinkProbe& bond : probed(bond_forces.chosen.style, of_bonds)) {
    // The clamped energy of an overstretched bond would not forbid it.
    energy += norm(bond.arms[0]) < bond_forces.chosen.style->limits(bond.type).overstretched ? bond.energy
                                                                                             : HUGE_VAL;
  }
  for (const LinkProbe& angle :
       probed(BondedForces::of(context.forces, Typed::angle).chosen.style, of_angles))
    energy += angle.energy;
  if (!weights.changes(1)) return energy;
  double sign = 1;
  for (const PairProbe& pair : probed(pair_forces.chosen.style, of_pairs)) {
    sign = -sign;
    energy += sign * (pair.energy + pair.coulomb_energy);
  }
  return energy;
}

}  // namespace

std::vector<BondSwap> propose_swaps(const Context& context, const SwapRules& rules, const Noise& noise,
                                    std::size_t count) {
  const std::vector<PairSearch::Pair> close =
      PairSearch(context.system, context.comm, rules.group, rules.cutoff, nullptr).listed();
  // The atoms are gone through in a random order. Since a few usually suffice, that is done in growing parts.
  std::vector<BondSwap> swaps;
  const double first_part =
      256 * static_cast<double>(count) / static_cast<double>(context.system.total_atoms + 1);
  for (double done = 0; done < rules.fraction && swaps.size() < count;) {
    const double until = std::min(std::max(8 * done, first_part), rules.fraction);
    std::vector<PairSearch::Pair> part;
    std::ranges::copy_if(close, std::back_inserter(part), [&](const PairSearch::Pair& pair) {
      const double turn = noise.centred(pair.first).x + 0.5;
      return turn >= done && turn < until && pair.first != pair.second;
    });
    std::vector<BondSwap> more = context.comm.share(swaps_across(context, rules, noise, part));
    std::ranges::sort(more, {},
                      [](const BondSwap& swap) { return std::tie(swap.order, swap.atoms, swap.types); });
    for (const BondSwap& swap : more) {
      if (swaps.size() < count && (swaps.empty() || swaps.back().atoms[0] != swap.atoms[0]))
        swaps.push_back(swap);
    }
    done = until;
  }
  return swaps;
}

std::vector<std::pair<BondSwap::Change, double>> weigh_swaps(const Context& context,
                                                             const std::vector<BondSwap>& swaps) {
  std::vector<AtomId> involved;
  for (const BondSwap& swap : swaps) involved.insert(involved.end(), swap.atoms.begin(), swap.atoms.end());
  const Field<Link<3>>& field = context.system.topology.angles.field;
  const std::vector<Link<3>> angles = look_up<Link<3>>(
      context.comm, context.system.particles.id.read().span(), field.read().span(), field.width(), involved);
  for (const Link<3>& angle : angles) involved.insert(involved.end(), angle.atoms.begin(), angle.atoms.end());
  const SwapAtoms atoms(context, involved);

  std::vector<std::pair<BondSwap::Change, double>> weighed;
  const std::size_t per_swap = std::size_t{4} * field.width();
  for (const BondSwap& swap : swaps) {
    const auto [a1, a2, b1, b2] = swap.atoms;
    BondSwap::Change change{{{{a1, a2}, swap.types[0]}, {{b1, b2}, swap.types[1]}},
                            {{{a1, b2}, swap.types[0]}, {{b1, a2}, swap.types[1]}},
                            {},
                            {}};
    for (const Link<3>& angle : std::span(angles).subspan(weighed.size() * per_swap, per_swap))
      add_angle_change(angle, swap, change);
    const double rise = energy_of(context, atoms, change.new_bonds, change.new_angles) -
                        energy_of(context, atoms, change.old_bonds, change.old_angles);
    weighed.emplace_back(std::move(change), rise);
  }
  return weighed;
}

}  // namespace mote
