#include "force/end_pairs.h"

namespace mote {
namespace {

/// Adds what the pair style has answered for each link. Under the half driver a link is listed once, and acts
/// on both its ends; under the full one, each atom takes its own share.
template <int size>
struct EndPairKernel {
  ForcePass pass;
  Rows<const Tuple<size>> tuples;
  Rows<const int> first_of_atom;
  Rows<const EndPairs::Rule> rules;
  Rows<const PairProbe> probes;
  bool acts_on_both;

  MOTE_INLINE void operator()(int i, Tally& tally) const {
    PartialTally<double> partial(pass.tally_quanta);
    for (int k = first_of_atom[i]; k < first_of_atom[i + 1]; ++k) {
      if (probes[k].r2 == HUGE_VAL) continue;
      const std::array<int, 2> ends{tuples[k].atoms[0], tuples[k].atoms[size - 1]};
      const double factor = rules[tuples[k].type].factor;
      const auto term = Interaction<double>::along(to_triple(pass.x[ends[0]] - pass.x[ends[1]]), probes[k].r2,
                                                   factor * probes[k].force_over_r, factor * probes[k].energy,
                                                   factor * probes[k].coulomb_energy);
      for (int end = 0; end < 2; ++end) {
        const int atom = ends[end];
        if (!acts_on_both && atom != i) continue;
        pass.f.sums[atom] += to_vec(pass.f.admit(atom, (end == 0 ? 1.0 : -1.0) * term.force));
        if (pass.tallies_atoms()) pass.atom_tallies[atom].add(term.share(0.5));
      }
      if (!pass.tallies || tuples[k].atoms[Link<size>::keeper] != i) continue;
      partial.add(term);
      if (!partial.has_room_for(1)) partial.move_to(tally);
    }
    if (pass.tallies) partial.move_to(tally);
  }
};

/// Ends that are left alone get an infinite distance.
template <int size>
void pose_end_pairs(const ForcePass& pass, const Rows<const Tuple<size>>& tuples,
                    const Rows<const EndPairs::Rule>& rules, double coulomb_weight,
                    const Rows<PairProbe>& probes) {
  for_each(
      "pose end pairs", static_cast<int>(tuples.size()), KOKKOS_LAMBDA(int k) {
        const int i = tuples[k].atoms[0];
        const int j = tuples[k].atoms[size - 1];
        const EndPairs::Rule rule = rules[tuples[k].type];
        const Triple<double> arm = to_triple(pass.x[i] - pass.x[j]);
        const double r2 = dot(arm, arm);
        probes[k] = {{pass.type[i], pass.type[j]},
                     rule.factor == 0 || r2 > rule.reach * rule.reach ? HUGE_VAL : r2,
                     pass.charge.size() > 0 ? pass.charge[i] * pass.charge[j] : 0,
                     1,
                     coulomb_weight};
      });
}

template <int size>
Tally add_end_pairs(const ForcePass& pass, const BondedList<size>& list,
                    const Rows<const EndPairs::Rule>& rules, const Rows<const PairProbe>& probes) {
  const bool is_half = list.driver() == Driver::half;
  const EndPairKernel<size> kernel{pass, list.tuples().view(), list.first_of_atom(), rules, probes, is_half};
#if defined(MOTE_ON_HOST)
  if (is_half) {
    const auto add_share = [&](int part, int begin, int end) {
      EndPairKernel<size> own = kernel;
      own.pass.f.sums = Rows<Vec3>(pass.f.sums_of(part), pass.f.sums.size());
      if (pass.f.census.size() > 0)
        own.pass.f.census = Rows<TermCensus>(pass.f.census_of(part), pass.f.sums.size());
      Tally tally;
      for (int i = begin; i < end; ++i) own(i, tally);
      return tally;
    };
    // Threads have no copies of the atoms' tallies.
    return pass.tallies_atoms() ? add_share(0, 0, pass.owned)
                                : reduce_shares<Tally>("end pairs", pass.owned, add_share);
  }
#endif
  return reduce<Tally>("end pairs", pass.owned, kernel);
}

const OneFourPairs& one_four_pairs_of(PairStyle* style) {
  for (const PairStyle* part : style ? style->parts_named("") : std::vector<PairStyle*>()) {
    if (const auto* found = dynamic_cast<const OneFourPairs*>(part)) return *found;
  }
  fail(
      "the weights of dihedral_style charmm need the 1-4 coefficients of a pair style lj/charmm; use such a "
      "style, or make them 0 and weight the 1-4 pairs with special_bonds");
}

}  // namespace

void EndPairs::prepare(Typed kind, std::span<const BondedStyle* const> styles) {
  kind_ = kind;
  rules_.assign(styles.size(), {});
  for (int type = 1; type < std::ssize(styles); ++type) {
    if (const auto* bonds = dynamic_cast<const BreakableBonds*>(styles[type]))
      rules_[type] = {-1, bonds->breaking_length(type)};
    if (const auto* dihedrals = dynamic_cast<const WeightedDihedrals*>(styles[type]))
      rules_[type] = {dihedrals->end_weight(type)};
  }
  acts_ = std::ranges::any_of(rules_, [](const Rule& rule) { return rule.factor != 0; });
  if (acts_) rules_for_kernels_.assign(rules_);
}

void EndPairs::check(PairStyle* style, const SpecialWeights& weights) const {
  if (!acts_) return;
  if (kind_ == Typed::dihedral) {
    static_cast<void>(one_four_pairs_of(style));
    if (!weights.removes(3)) {
      fail(
          "dihedral_style charmm weights the 1-4 pairs itself, so special_bonds must leave them out; use "
          "'special_bonds charmm'");
    }
    return;
  }
  if (weights.lj != std::array<double, 4>{1, 1, 1, 1}) {
    fail(
        "bond_style quartic takes the pair interaction from bonded atoms itself; use 'special_bonds lj/coul "
        "1 1 1'");
  }
  try {
    if (style) style->probe({});
  } catch (const Error& error) {
    fail("bond_style quartic cannot take the pair interaction from bonded atoms: {}", error.what());
  }
}

Tally EndPairs::add_forces(const ForcePass& pass, const LinkList& list, PairStyle& style,
                           const SpecialWeights& weights) {
  const Rows<const Rule> rules = rules_for_kernels_.view();
  if (kind_ == Typed::bond) {
    const BondedList<2>& bonds = list.of_size<2>();
    pose_end_pairs<2>(pass, bonds.tuples().view(), rules, weights.coulomb[1],
                      probes_.prepare(bonds.tuples().size()));
    style.probe(probes_.view());
    return add_end_pairs<2>(pass, bonds, rules, probes_.view());
  }
  const BondedList<4>& dihedrals = list.of_size<4>();
  pose_end_pairs<4>(pass, dihedrals.tuples().view(), rules, 1, probes_.prepare(dihedrals.tuples().size()));
  one_four_pairs_of(&style).probe_one_four(probes_.view());
  return add_end_pairs<4>(pass, dihedrals, rules, probes_.view());
}

}  // namespace mote
