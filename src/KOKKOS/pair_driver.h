// The two loops that turn any pair potential into forces. They give the same bits.
#pragma once

#include "KOKKOS/pair_lists.h"

namespace mote {

/// The coefficients of one pair of types.
template <class Potential, class Real>
struct PairEntry {
  Real cutoff2;
  Real energy_shift;
  typename Potential::template Parameters<Real> parameters;

  [[nodiscard]] MOTE_INLINE Term<Real> at(Real r2) const {
    const Term<Real> term = Potential::evaluate(r2, parameters);
    const auto inside = r2 < cutoff2;
    return {only_if(inside, term.energy - energy_shift), only_if(inside, term.force_over_r)};
  }
};

template <class Potential>
struct PairTable {
  using Row = TableRow<PairEntry<Potential, double>>;

  Rows<const Row> rows;  ///< type 0, that of the spare rows, has entries too
  int stride = 0;
  bool uniform = false;  ///< all pairs of types are alike

  [[nodiscard]] MOTE_INLINE const Row& of(int type_i, int type_j) const {
    return rows[type_i * stride + type_j];
  }
};

/// One thread an atom. Each pair is met from both sides, and tallies half each time.
template <class Potential>
struct FullPairKernel {
  ForcePass pass;
  PairTable<Potential> table;
  NeighborRows list;
  SpecialWeights weights;
  Box box;

  MOTE_INLINE void operator()(int i) const {
    PartialTally<double> unused(pass.energy_quantum);
    add_forces<false>(i, unused);
  }

  MOTE_INLINE void operator()(int i, Tally& tally) const {
    PartialTally<double> partial(pass.energy_quantum);
    add_forces<true>(i, partial);
    partial.add_to(tally, 0.5);
  }

  template <bool tallies>
  MOTE_INLINE void add_forces(int i, PartialTally<double>& partial) const {
    Triple<double> total{0, 0, 0};
    for (int k = 0; k < list.count[i]; ++k) {
      const Neighbor neighbor = list.at(i, k);
      const Vec3 separation = pass.x[i] - pass.x[neighbor.index()];
      const Triple<double> d = to_triple(separation);
      const auto& entry = table.of(pass.type[i], pass.type[neighbor.index()]).entry;
      const double r2 = dot(d, d);
      const double weight =
          neighbor.level() > 0 && box.is_minimum_image(separation) ? weights.lj[neighbor.level()] : 1;
      if (!(r2 < entry.cutoff2) || weight == 0) continue;

      const Term<double> term = entry.at(r2);
      const Triple<double> force = pass.rounded_force(weight * term.force_over_r, d);
      total = total + force;
      if constexpr (tallies) {
        partial.add_energy(weight * term.energy);
        partial.add_virial(d, force);
      }
    }
    pass.f[i] += to_vec(total);
  }

  [[nodiscard]] Tally run() const {
    if (pass.tallies) return reduce<Tally>("pair forces", pass.owned, *this);
    for_each("pair forces", pass.owned, *this);
    return {};
  }
};

#if defined(MOTE_ON_HOST)

/// One pack of neighbours at a time, adding to both atoms of each pair.
template <class Potential, bool tallies, bool uniform>
void add_chunk_forces(std::span<const Chunk> chunks, const ForcePass& shared_pass,
                      const PairTable<Potential>& table, Vec3* f, Tally& tally) {
  using simd::Pack;
  using Entry = PairEntry<Potential, Pack>;
  const ForcePass pass = shared_pass;
  const Vec3* const x = pass.x.data();
  auto entry = simd::broadcast_struct<Entry>(table.of(1, 1));

  const std::size_t batch = tallies ? PartialTally<Pack>::capacity : chunks.size();
  for (std::size_t first = 0; first < chunks.size(); first += batch) {
    PartialTally<Pack> partial(pass.energy_quantum);
    for (const Chunk& chunk : chunks.subspan(first, std::min(batch, chunks.size() - first))) {
      if constexpr (!uniform) {
        const auto* const row_of_type = &table.of(pass.type[chunk.atom], 0);
        simd::PerLane<const typename PairTable<Potential>::Row*> rows;
        for (int lane = 0; lane < simd::lanes; ++lane) {
          rows[lane] = row_of_type + pass.type[chunk.neighbors[lane]];
        }
        entry = simd::gather_struct<Entry>(rows);
      }
      const Triple<Pack> d = simd::broadcast(x[chunk.atom]) - simd::gather(x, chunk.neighbors);
      const Term<Pack> term = entry.at(dot(d, d));
      const Triple<Pack> force = pass.rounded_force(term.force_over_r, d);

      const auto rows = simd::rows_of(force);
      simd::Row total = rows[0];
      for (int lane = 1; lane < simd::lanes; ++lane) total = total + rows[lane];
      for (int lane = 0; lane < simd::lanes; ++lane) {
        simd::subtract_from(f[chunk.neighbors[lane]], rows[lane]);
      }
      simd::add_to(f[chunk.atom], total);
      if constexpr (tallies) {
        partial.add_energy(term.energy);
        partial.add_virial(d, force);
      }
    }
    if constexpr (tallies) partial.add_to(tally);
  }
}

template <class Potential>
Tally add_half_list_forces(const ForcePass& pass, const PairTable<Potential>& table, const HalfList& list) {
  const auto kernel = pass.tallies ? &add_chunk_forces<Potential, true, false>
                                   : (table.uniform ? &add_chunk_forces<Potential, false, true>
                                                    : &add_chunk_forces<Potential, false, false>);
  return reduce_parts<Tally>("pair forces", list.parts(), [&](int part) {
    Tally tally;
    for (const std::span<const Chunk> page : list.pages(part)) {
      kernel(page, pass, table, pass.forces_of(part), tally);
    }
    return tally;
  });
}

#endif

template <class Potential>
Tally add_pair_forces(const ForcePass& pass, const PairTable<Potential>& table, const PairLists& lists,
                      const SpecialWeights& weights, const Box& box) {
  Tally tally;
#if defined(MOTE_ON_HOST)
  if (lists.driver == Driver::half) tally = add_half_list_forces(pass, table, lists.half);
#endif
  for (const FullList* list : {&lists.full, &lists.weighted}) {
    if (!list->empty()) tally.merge(FullPairKernel<Potential>{pass, table, list->rows(), weights, box}.run());
  }
  return tally;
}

}  // namespace mote
