// The two loops that turn the potential of any link into forces. They give the same bits.
#pragma once

#include <algorithm>

#include "KOKKOS/bonded_list.h"
#include "KOKKOS/link_forces.h"
#include "KOKKOS/totals.h"

namespace mote {

template <class Potential>
using BondedTable = Rows<const TableRow<BondedEntry<Potential, double>>>;

/// The types of link that a style acts on.
struct CoveredTypes {
  Rows<const char> flags;  ///< none if it acts on all

  [[nodiscard]] MOTE_INLINE bool are_all() const { return flags.size() == 0; }
  [[nodiscard]] MOTE_INLINE bool has(int type) const { return are_all() || flags[type] != 0; }
};

struct BondedOutcome {
  Tally tally;
  bool has_long_bonds = false;

  MOTE_INLINE void merge(const BondedOutcome& other) {
    tally.merge(other.tally);
    has_long_bonds = has_long_bonds || other.has_long_bonds;
  }
};

/// One thread an atom. Each link is evaluated by all of its atoms, and tallied by its keeper.
template <class Potential>
struct FullBondedKernel {
  using Forces = LinkForces<Potential, double>;

  ForcePass pass;
  BondedTable<Potential> table;
  CoveredTypes covered;
  Rows<const Tuple<Forces::size>> tuples;
  Rows<const int> first_of_atom;

  [[nodiscard]] MOTE_INLINE Forces forces_of(const Tuple<Forces::size>& tuple) const {
    Forces link;
    for (int arm = 0; arm < Forces::size - 1; ++arm) {
      link.arms[arm] =
          to_triple(pass.x[tuple.atoms[Forces::end_of(arm)]] - pass.x[tuple.atoms[Forces::pivot]]);
    }
    link.evaluate(table[tuple.type].entry);
    return link;
  }

  MOTE_INLINE void tally_atom(const Forces& link, int i) const {
    for (int arm = 0; arm < Forces::size - 1; ++arm) {
      pass.atom_tallies[i].add(link.interaction(arm).share(1.0 / Forces::size));
    }
  }

  MOTE_INLINE void operator()(int i, BondedOutcome& outcome) const {
    PartialTally<double> partial(pass.tally_quanta);
    for (int k = first_of_atom[i]; k < first_of_atom[i + 1]; ++k) {
      const auto& tuple = tuples[k];
      if (!covered.has(tuple.type)) continue;
      const Forces link = forces_of(tuple);
      if (pass.tallies_atoms()) tally_atom(link, i);
      outcome.has_long_bonds = outcome.has_long_bonds || link.is_long(pass, table[tuple.type].entry);
      for (int arm = 0; arm < Forces::size - 1; ++arm) {
        if (tuple.atoms[Forces::end_of(arm)] == i)
          pass.f.sums[i] += to_vec(pass.f.admit(i, link.forces[arm]));
        if (tuple.atoms[Forces::pivot] == i)
          pass.f.sums[i] += to_vec(pass.f.admit(i, -1.0 * link.forces[arm]));
      }
      if (!pass.tallies) continue;
      if (tuple.atoms[Link<Forces::size>::keeper] == i) link.add_to(partial);
      if (!partial.has_room_for(Forces::size)) partial.move_to(outcome.tally);
    }
    if (pass.tallies) partial.move_to(outcome.tally);
  }
};

#if defined(MOTE_ON_HOST)

/// In a large system the loop meets new rows as partners, in no order, and would wait for memory at each. So
/// they are fetched in order, from beyond the reach of the atom at hand. Past the last row this does nothing.
MOTE_INLINE void prefetch_beyond(int atom, const ForcePass& pass, const Vec3* f) {
  __builtin_prefetch(pass.x.data() + atom + pass.row_reach, 0, 2);
  __builtin_prefetch(f + atom + pass.row_reach, 0, 2);
}

/// A link in each lane. The last pack repeats its last link, whose copies then count for nothing.
template <class Potential>
struct LinkPack {
  using Forces = LinkForces<Potential, simd::Pack>;

  Forces link;
  std::array<simd::PerLane<int>, Forces::size> atoms;
  simd::PerLane<const TableRow<BondedEntry<Potential, double>>*> entries;
  int used;

  MOTE_INLINE void measure(std::span<const Tuple<Forces::size>> tuples, const ForcePass& pass,
                           const BondedTable<Potential>& table, const Vec3* f) {
    used = std::min(simd::lanes, static_cast<int>(tuples.size()));
    for (int lane = 0; lane < simd::lanes; ++lane) {
      const auto& tuple = tuples[std::min(lane, used - 1)];
      for (int k = 0; k < Forces::size; ++k) atoms[k][lane] = tuple.atoms[k];
      entries[lane] = &table[tuple.type];
      if (lane % 2 == 0) prefetch_beyond(tuple.atoms[Link<Forces::size>::keeper], pass, f);
    }
    const Triple<simd::Pack> pivot = simd::gather(pass.x.data(), atoms[Forces::pivot]);
    for (int arm = 0; arm < Forces::size - 1; ++arm) {
      link.arms[arm] = simd::gather(pass.x.data(), atoms[Forces::end_of(arm)]) - pivot;
    }
    link.measure();
  }

  /// Returns whether it has a long bond.
  MOTE_INLINE bool evaluate([[maybe_unused]] const ForcePass& pass) {
    const auto entry = simd::gather_struct<BondedEntry<Potential, simd::Pack>>(entries);
    link.apply_potential(entry);
    if constexpr (Forces::size == 2) return any(link.is_long(pass, entry));
    return false;
  }

  MOTE_INLINE void apply(const ForcePass& pass, int part, Vec3* f) {
    const simd::PackMask live = simd::first_lanes(used);
    link.resolve();
    link.energy = only_if(live, link.energy);
    for (int arm = 0; arm < Forces::size - 1; ++arm) {
      const simd::PerLane<int>& ends = atoms[Forces::end_of(arm)];
      link.forces[arm] = only_if(live, link.forces[arm]);
      simd::add_actions_and_reactions(f, ends, atoms[Forces::pivot],
                                      pass.f.admit(part, link.forces[arm], ends, atoms[Forces::pivot]));
    }
  }
};

/// A few packs at a time, stage by stage.
template <class Potential, bool tallies>
BondedOutcome add_tuple_forces(std::span<const Tuple<Potential::atoms>> tuples, const ForcePass& shared_pass,
                               const BondedTable<Potential>& table, int part) {
  constexpr int most_packs = Potential::atoms == 2 ? 1 : 8;
  std::array<LinkPack<Potential>, most_packs> packs;
  const ForcePass pass = shared_pass;
  Vec3* const f = pass.f.sums_of(part);
  BondedOutcome outcome;
  PartialTally<simd::Pack> partial(pass.tally_quanta);
  while (!tuples.empty()) {
    int count = 0;
    do {
      packs[count].measure(tuples, pass, table, f);
      tuples = tuples.subspan(packs[count].used);
    } while (++count < most_packs && !tuples.empty());
    for (int k = 0; k < count; ++k) outcome.has_long_bonds |= packs[k].evaluate(pass);
    for (int k = 0; k < count; ++k) {
      packs[k].apply(pass, part, f);
      if constexpr (tallies) {
        packs[k].link.add_to(partial);
        if (!partial.has_room_for(Potential::atoms)) partial.move_to(outcome.tally);
      }
    }
  }
  if constexpr (tallies) partial.move_to(outcome.tally);
  return outcome;
}

/// Hands the kernel those of the links that are covered, in batches.
template <int size, class Kernel>
BondedOutcome for_covered(std::span<const Tuple<size>> tuples, const CoveredTypes& covered,
                          const Kernel& kernel) {
  if (covered.are_all()) return kernel(tuples);
  BondedOutcome outcome;
  std::array<Tuple<size>, 1024> batch;
  for (std::size_t next = 0; next < tuples.size();) {
    std::size_t count = 0;
    for (; next < tuples.size() && count < batch.size(); ++next) {
      batch[count] = tuples[next];
      count += covered.has(tuples[next].type) ? 1 : 0;
    }
    outcome.merge(kernel(std::span(batch).first(count)));
  }
  return outcome;
}

#endif

template <class Potential>
BondedOutcome add_bonded_forces(const ForcePass& pass, const BondedTable<Potential>& table,
                                const CoveredTypes& covered, const BondedList<Potential::atoms>& list) {
  const FullBondedKernel<Potential> scalar{pass, table, covered, list.tuples().view(), list.first_of_atom()};
#if defined(MOTE_ON_HOST)
  if (list.driver() == Driver::half && pass.tallies_atoms()) {
    for (const auto& tuple : list.tuples().read()) {
      if (!covered.has(tuple.type)) continue;
      const auto link = scalar.forces_of(tuple);
      for (const int i : tuple.atoms) scalar.tally_atom(link, i);
    }
    return {};
  }
  if (list.driver() == Driver::half) {
    const auto kernel =
        pass.tallies ? &add_tuple_forces<Potential, true> : &add_tuple_forces<Potential, false>;
    const auto* const tuples = list.tuples().data();
    return reduce_shares<BondedOutcome>(
        "bonded forces", static_cast<int>(list.tuples().size()), [&](int part, int begin, int end) {
          return for_covered<Potential::atoms>({tuples + begin, tuples + end}, covered,
                                               [&](auto batch) { return kernel(batch, pass, table, part); });
        });
  }
#endif
  return reduce<BondedOutcome>("bonded forces", pass.owned, scalar);
}

}  // namespace mote
