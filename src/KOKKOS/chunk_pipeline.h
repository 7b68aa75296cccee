#pragma once

#include "KOKKOS/half_list.h"
#include "KOKKOS/pair_table.h"

#if defined(MOTE_ON_HOST)

namespace mote {

/// Finds the separations from each neighbour to the atom, and returns their squares.
MOTE_INLINE simd::Pack measure_chunk(const Chunk& chunk, const Vec3* x,
                                     simd::PerLane<simd::Row>& separations) {
  const simd::Row centre = simd::load(chunk.atom.in(x));
  simd::PerLane<simd::Row> rows;
#pragma GCC unroll 4  // early enough for the rows to stay in registers
  for (int lane = 0; lane < simd::lanes; ++lane)
    rows[lane] = centre - simd::load(chunk.neighbors[lane].in(x));
#pragma GCC unroll 4
  for (int lane = 0; lane < simd::lanes; ++lane) separations[lane] = rows[lane];
  const Triple<simd::Pack> d = simd::columns_of(rows);
  return dot(d, d);
}

/// Takes the forces that exceed the sink's limit out of a chunk.
[[gnu::noinline]] inline void set_aside_large(const TermSink& sink, int part, const Chunk& chunk,
                                              simd::Pack sizes2, const simd::PerLane<simd::Row>& separations,
                                              simd::PerLane<double>& force_over_r) {
  if (sink.census.size() > 0) {
    TermCensus* const census = sink.census_of(part);
    TermCensus own;
    const simd::PerLane<double> each = sizes2.each();
    for (int lane = 0; lane < simd::lanes; ++lane) {
      own.add(each[lane]);
      chunk.neighbors[lane].in(census).add(each[lane]);
    }
    return chunk.atom.in(census).merge(own);
  }
  simd::PerLane<int> atoms;
  atoms.fill(chunk.atom.row());
  const simd::PerLane<int> others = chunk.neighbor_rows();
  simd::PerLane<simd::Row> forces;
  for (int lane = 0; lane < simd::lanes; ++lane) forces[lane] = force_over_r[lane] * separations[lane];
  sink.set_aside(part, {atoms, others}, sizes2, forces);
  store_at(force_over_r.data(), select(sizes2 > sink.limit2, 0.0, simd::Pack(force_over_r)));
}

/// The host's loop over a half list, one pack of pairs a round, adding to both atoms of each pair.
///
/// From positions to forces is a longer chain of operations than a processor looks ahead. So a round measures
/// one pack, evaluates an earlier one and applies a yet earlier one, and none of the three waits.
/// The `uniform` loop is for one set of coefficients and no scale.
template <class Potential, class Number, bool tallies, bool uniform>
class ChunkPipeline {
 public:
  using Table = PairTable<Potential, Number>;

  static void run(std::span<const Chunk> chunks, const ForcePass& pass, const Table& table, int part,
                  Tally& tally) {
    ChunkPipeline stages(pass, table, part);
    Vec3* const f = pass.f.sums_of(part);
    std::array<Slot, 8> slots;
    constexpr std::size_t lag = 3;
    const std::size_t packs = chunks.size() / chunks_a_pack;
    const auto at = [&](std::size_t pack) { return chunks.data() + pack * chunks_a_pack; };
    const auto slot = [&](std::size_t pack) -> Slot& { return slots[pack % slots.size()]; };
    for (std::size_t round = 0; round < packs + 2 * lag; ++round) {
      // In the first rounds the differences wrap around, and so are out of range too.
      if (const std::size_t k = round; k < packs) stages.measure(at(k), slot(k));
      if (const std::size_t k = round - lag; k < packs) stages.evaluate(at(k), slot(k));
      if (const std::size_t k = round - 2 * lag; k < packs) stages.apply(at(k), slot(k), f);
    }
    if (tallies) stages.partial_.move_to(tally);
  }

 private:
  using Pack = simd::Pack;
  using Real = simd::PackFor<Number>;
  using Entry = PairEntry<Potential, Real>;
  using Partial = PartialTally<Pack>;
  static constexpr int chunks_a_pack = Real::width / simd::lanes;
  static_assert(HalfList::chunk_multiple % chunks_a_pack == 0);
  static_assert(HalfList::page_size * simd::lanes <= Partial::capacity);

  struct Slot {
    std::array<simd::PerLane<simd::Row>, chunks_a_pack> separations;
    Real r2;
    std::array<simd::PerLane<double>, chunks_a_pack> force_over_r;
  };

  MOTE_INLINE ChunkPipeline(const ForcePass& pass, const Table& table, int part)
      : uniform_entry_(simd::broadcast_struct<Entry, Real>(table.of(1, 1))),
        partial_(pass.tally_quanta),
        sink_(pass.f),
        part_(part),
        x_(pass.x.data()),
        types_(pass.type.data()),
        charges_(pass.charge.data()),
        rows_(table.rows.data()),
        stride_(table.stride),
        far2_(2 * table.reach * table.reach),
        scale_(pass.scale),
        force_quantum_(pass.f.quantum),
        limit2_(pass.f.limit2),
        surveys_(pass.f.census.size() > 0),
        smooth_(table.smooth) {}

  MOTE_INLINE void measure(const Chunk* chunks, Slot& slot) const {
    simd::Widened<Real> r2;
    for (int c = 0; c < chunks_a_pack; ++c) r2[c] = measure_chunk(chunks[c], x_, slot.separations[c]);
    slot.r2 = simd::narrowed<Real>(r2);
  }

  MOTE_INLINE void evaluate(const Chunk* chunks, Slot& slot) {
    if constexpr (uniform) {
      evaluate(chunks, slot, uniform_entry_);
    } else {
      evaluate(chunks, slot, entries_of(chunks));
    }
  }

  MOTE_INLINE void evaluate(const Chunk* chunks, Slot& slot, const Entry& entry) {
    Real r2 = slot.r2;
    // Powers of the distance to the padding would be denormal floats, which are slow.
    if constexpr (InFloats<Real>) slot.r2 = r2 = simd::at_most(r2, far2_);
    const PairTerm<Real> term =
        entry.with_charges(entry.uncharged_at(r2), r2, charges_of(chunks), 1, smooth_);
    const simd::Widened<Real> force_over_r = widened(term.force_over_r);
    for (int c = 0; c < chunks_a_pack; ++c) {
      const Pack factor = uniform ? force_over_r[c] : scale_ * force_over_r[c];
      store_at(slot.force_over_r[c].data(), factor);
      if constexpr (tallies) {
        partial_.template add<Charged<Potential>>(Interaction<Pack>::along(
            simd::columns_of(slot.separations[c]), widened(r2)[c], factor, scale_ * widened(term.energy)[c],
            scale_ * widened(term.coulomb_energy)[c]));
      }
    }
  }

  MOTE_INLINE void apply(const Chunk* chunks, Slot& slot, Vec3* f) const {
    for (int c = 0; c < chunks_a_pack; ++c) {
      const Pack factor(slot.force_over_r[c]);
      if (const Pack sizes2 = factor * factor * widened(slot.r2)[c]; simd::any(sizes2 > limit2_))
          [[unlikely]] {
        set_aside_large(sink_, part_, chunks[c], sizes2, slot.separations[c], slot.force_over_r[c]);
        if (surveys_) continue;
      }
      const Chunk chunk = chunks[c];
      simd::Row total;
      for (int lane = 0; lane < simd::lanes; ++lane) {
        const simd::Row force =
            simd::rounded_product(force_quantum_, slot.force_over_r[c][lane], slot.separations[c][lane]);
        simd::subtract_from(chunk.neighbors[lane].in(f), force);
        total = lane == 0 ? force : total + force;
      }
      simd::add_to(chunk.atom.in(f), total);
    }
  }

  [[nodiscard]] MOTE_INLINE Entry entries_of(const Chunk* chunks) const {
    std::array<const typename Table::Row*, Real::width> rows;
    for (int c = 0; c < chunks_a_pack; ++c) {
      const auto* const row_of_type = &rows_[chunks[c].atom.in(types_)*stride_];
      for (int lane = 0; lane < simd::lanes; ++lane) {
        rows[c * simd::lanes + lane] = row_of_type + chunks[c].neighbors[lane].in(types_);
      }
    }
    return simd::gather_struct<Entry, Real>(rows);
  }

  [[nodiscard]] MOTE_INLINE Real charges_of([[maybe_unused]] const Chunk* chunks) const {
    if constexpr (Charged<Potential>) {
      simd::Widened<Real> products;
      for (int c = 0; c < chunks_a_pack; ++c) {
        simd::PerLane<const double*> others;
        for (int lane = 0; lane < simd::lanes; ++lane) others[lane] = &chunks[c].neighbors[lane].in(charges_);
        products[c] = chunks[c].atom.in(charges_)*simd::gather(others);
      }
      return simd::narrowed<Real>(products);
    } else {
      return 0.0;
    }
  }

  Entry uniform_entry_;
  Partial partial_;
  const TermSink& sink_;
  int part_;

  // Copies, which no store to a force can alias.
  const Vec3* x_;
  const int* types_;
  const double* charges_;
  const typename Table::Row* rows_;
  int stride_;
  double far2_;
  double scale_;
  Quantum force_quantum_;
  Pack limit2_;
  bool surveys_;
  SmoothPart<Potential> smooth_;
};

}  // namespace mote

#endif
