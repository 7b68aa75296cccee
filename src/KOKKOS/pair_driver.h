// The two loops that turn any pair potential into forces. They give the same bits.
#pragma once

#include "KOKKOS/chunk_pipeline.h"
#include "KOKKOS/pair_lists.h"
#include "KOKKOS/pair_table.h"

namespace mote {

/// One pair at a time.
template <class Potential, class Number>
struct ScalarPairs {
  ForcePass pass;
  PairTable<Potential, Number> table;
  SpecialWeights weights;
  Box box;

  /// The force is `factor` times the separation.
  struct Outcome {
    Triple<double> d;
    double r2;
    double factor;
    double energy;
    double coulomb_energy;

    [[nodiscard]] MOTE_INLINE double size2() const { return factor * factor * r2; }
  };

  [[nodiscard]] MOTE_INLINE Outcome evaluate(int i, Neighbor neighbor) const {
    const int j = neighbor.index();
    const Vec3 separation = pass.x[i] - pass.x[j];
    const Triple<double> d = to_triple(separation);
    const auto& entry = table.of(pass.type[i], pass.type[j]).entry;
    const Number r2 = dot(d, d);
    if (!Charged<Potential> && !(widened(r2) < widened(entry.cutoff2))) return {};

    const int level = neighbor.level() > 0 && box.is_minimum_image(separation) ? neighbor.level() : 0;
    const double weight = weights.lj[level];
    const Term<Number> plain = weight > 0 ? entry.uncharged_at(r2) : Term<Number>{0.0, 0.0};
    const Number charges = Charged<Potential> ? pass.charge[i] * pass.charge[j] : 0;
    const PairTerm<Number> term = entry.with_charges({weight * plain.energy, weight * plain.force_over_r}, r2,
                                                     charges, weights.coulomb[level], table.smooth);
    return {d, widened(r2), pass.scale * widened(term.force_over_r), pass.scale * widened(term.energy),
            pass.scale * widened(term.coulomb_energy)};
  }

  [[nodiscard]] MOTE_INLINE Triple<double> rounded_force(const Outcome& pair) const {
    const Quantum& quantum = pass.f.quantum;
    return {quantum.round_product(pair.factor, pair.d.x), quantum.round_product(pair.factor, pair.d.y),
            quantum.round_product(pair.factor, pair.d.z)};
  }

  /// Adds to the force on atom i.
  MOTE_INLINE Interaction<double> interact(int i, Neighbor neighbor, Triple<double>& force) const {
    const Outcome pair = evaluate(i, neighbor);
    if (pair.size2() > pass.f.limit2) {
      pass.f.set_aside(i, pair.size2(), pair.factor * pair.d);
    } else {
      force = force + rounded_force(pair);
    }
    return Interaction<double>::along(pair.d, pair.r2, pair.factor, pair.energy, pair.coulomb_energy);
  }
};

/// One thread an atom. Each pair is met from both sides, and tallies half each time.
template <class Pairs>
struct FullPairKernel {
  Pairs pairs;
  NeighborRows list;

  MOTE_INLINE void operator()(int i) const {
    Triple<double> force{0, 0, 0};
    for (int k = 0; k < list.count[i]; ++k) pairs.interact(i, list.at(i, k), force);
    pairs.pass.f.sums[i] += to_vec(force);
  }

  MOTE_INLINE void operator()(int i, Tally& tally) const {
    const ForcePass& pass = pairs.pass;
    PartialTally<double> partial(pass.tally_quanta);
    Triple<double> force{0, 0, 0};
    for (int k = 0; k < list.count[i]; ++k) {
      const Interaction<double> pair = pairs.interact(i, list.at(i, k), force);
      if (pass.tallies_atoms()) pass.atom_tallies[i].add(pair.share(0.5));
      partial.add(pair);
      if (!partial.has_room_for(1) || k + 1 == list.count[i]) partial.move_to(tally, 0.5);
    }
    pass.f.sums[i] += to_vec(force);
  }

  [[nodiscard]] Tally run() const {
    if (pairs.pass.tallies) return reduce<Tally>("pair forces", pairs.pass.owned, *this);
    for_each("pair forces", pairs.pass.owned, *this);
    return {};
  }
};

#if defined(MOTE_ON_HOST)

template <class Potential, class Number>
Tally add_half_list_forces(const ScalarPairs<Potential, Number>& pairs, const HalfList& list) {
  const bool is_uniform = pairs.table.uniform && pairs.pass.scale == 1;
  const auto kernel = pairs.pass.tallies
                          ? &ChunkPipeline<Potential, Number, true, false>::run
                          : (is_uniform ? &ChunkPipeline<Potential, Number, false, true>::run
                                        : &ChunkPipeline<Potential, Number, false, false>::run);
  return reduce_parts<Tally>("pair forces", list.parts(), [&](int part) {
    Tally tally;
    for (const std::span<const Chunk> page : list.pages(part)) {
      kernel(page, pairs.pass, pairs.table, part, tally);
    }
    return tally;
  });
}

/// For a pass without a tally or a survey.
template <class Potential, class Number>
void add_weighted_forces(const ScalarPairs<Potential, Number>& shared,
                         std::span<const PairLists::WeightedPair> list) {
  for_each_share("weighted pairs", static_cast<int>(list.size()), [&](int part, int begin, int end) {
    const ScalarPairs<Potential, Number> pairs = shared;
    const TermSink& sink = pairs.pass.f;
    Vec3* const f = sink.sums_of(part);
    for (const auto& [i, neighbor] : list.subspan(begin, end - begin)) {
      const auto pair = pairs.evaluate(i, neighbor);
      if (pair.size2() > sink.limit2) [[unlikely]] {
        sink.set_aside(i, pair.size2(), pair.factor * pair.d);
        sink.set_aside(neighbor.index(), pair.size2(), -pair.factor * pair.d);
        continue;
      }
      const Vec3 force = to_vec(pairs.rounded_force(pair));
      f[i] += force;
      f[neighbor.index()] -= force;
    }
  });
}

template <class Pairs>
void tally_half_list_atoms(const Pairs& pairs, const HalfList& list) {
  list.for_each_pair([&](int i, int j) {
    Triple<double> unused{0, 0, 0};
    const Interaction<double> pair = pairs.interact(i, Neighbor::of(j, 0), unused);
    if (pair.energy == 0 && pair.coulomb_energy == 0 && pair.virial_bound2 == 0) return;
    for (const int atom : {i, j}) pairs.pass.atom_tallies[atom].add(pair.share(0.5));
  });
}

#endif

/// For ScalarPairs or VectorPairs.
template <class Pairs>
Tally add_pair_forces(const Pairs& pairs, const PairLists& lists) {
  Tally tally;
#if defined(MOTE_ON_HOST)
  if (lists.driver == Driver::half && pairs.pass.tallies_atoms()) tally_half_list_atoms(pairs, lists.half);
  if (lists.driver == Driver::half && !pairs.pass.tallies_atoms()) {
    tally = add_half_list_forces(pairs, lists.half);
    if constexpr (requires { add_weighted_forces(pairs, lists.weighted_once); }) {
      if (!lists.weighted.empty() && !pairs.pass.tallies && pairs.pass.f.census.size() == 0) {
        add_weighted_forces(pairs, lists.weighted_once);
        return tally;
      }
    }
  }
#endif
  for (const FullList* list : {&lists.full, &lists.weighted}) {
    if (!list->empty()) tally.merge(FullPairKernel<Pairs>{pairs, list->rows()}.run());
  }
  return tally;
}

}  // namespace mote
