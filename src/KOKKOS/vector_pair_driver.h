// The two loops for pair forces that depend on more than the distance: on velocities and noise, on dipoles
// or on orientations. Each pair is evaluated with its lower ID first, so its bits do not depend on which atom
// lists the other.
#pragma once

#include "KOKKOS/noise_loop.h"
#include "KOKKOS/pair_driver.h"

namespace mote {

/// A Quaternion of numbers or of packs.
template <class Real>
struct Orientation {
  Real w;
  Real x;
  Real y;
  Real z;

  // Two of the body's own axes.
  [[nodiscard]] MOTE_INLINE Triple<Real> x_axis() const {
    return {w * w + x * x - y * y - z * z, 2.0 * (x * y + w * z), 2.0 * (x * z - w * y)};
  }
  [[nodiscard]] MOTE_INLINE Triple<Real> y_axis() const {
    return {2.0 * (x * y - w * z), w * w - x * x + y * y - z * z, 2.0 * (y * z + w * x)};
  }
};

/// What a potential is told of a pair.
template <class Real>
struct PairState {
  Triple<Real> d;  ///< from the second atom to the first
  Real r2;
  std::array<Triple<Real>, 2> vectors;  ///< the velocities, or the dipoles
  std::array<Real, 2> charges;          ///< with dipoles
  Triple<Real> noise;                   ///< the first Potential::noises of these are unit Gaussians
  double weight = 1;                    ///< those of special_bonds
  double coulomb_weight = 1;
  std::array<Orientation<Real>, 2> orientations = {};
  Real density_sum = 0.0;
};

template <class Real>
struct VectorTerm {
  Triple<Real> force;  ///< on the first atom
  Real energy;
  Real coulomb_energy = 0.0;
  std::array<Triple<Real>, 2> torques = {};
  Real conservative_over_r = 0.0;  ///< for a potential with friction: its force without that and the noise

  /// `has_depth` is 1, or 0 in two dimensions, where forces stay in the plane and torques are about z.
  [[nodiscard]] MOTE_INLINE VectorTerm flattened(double has_depth) const {
    VectorTerm flat = *this;
    flat.force.z = has_depth * force.z;
    for (Triple<Real>& torque : flat.torques) torque = {has_depth * torque.x, has_depth * torque.y, torque.z};
    return flat;
  }
};

template <class Potential>
struct VectorPairs {
  static constexpr bool has_dipoles = Potential::needs.dipoles;
  static constexpr bool has_vectors = has_dipoles || Potential::needs.velocities;
  static constexpr bool has_torques = Potential::needs.torques();

  ForcePass pass;
  PairTable<Potential> table;
  SpecialWeights weights;
  Box box;
  typename Potential::Shared shared;
  PairNoise noise;
  double cutoff;  ///< the longest

  [[nodiscard]] MOTE_INLINE const Vec3* vectors() const {
    return (has_dipoles ? pass.dipole : pass.velocity).data();
  }

  [[nodiscard]] MOTE_INLINE Orientation<double> orientation_of(int i) const {
    const Quaternion& q = pass.orientation[i];
    return {q.w, q.x, q.y, q.z};
  }

  [[nodiscard]] MOTE_INLINE bool comes_first(int i, int j) const {
    if (pass.id[i] != pass.id[j]) return pass.id[i] < pass.id[j];
    const Vec3 d = pass.x[i] - pass.x[j];  // to an image of itself
    return d.z != 0 ? d.z > 0 : (d.y != 0 ? d.y > 0 : d.x > 0);
  }

  /// In a box so small that two atoms can meet through several images, their distance tells those apart.
  [[nodiscard]] MOTE_INLINE std::uint64_t salt_of(int first, int second) const {
    return noise.has_close_images ? bits_of(squared(pass.x[first] - pass.x[second])) : 0;
  }

  /// 0 beyond the cutoff.
  template <class Real>
  [[nodiscard]] MOTE_INLINE VectorTerm<Real> evaluate(const PairState<Real>& pair,
                                                      const PairEntry<Potential, Real>& entry) const {
    const VectorTerm<Real> raw = Potential::evaluate(pair, entry.parameters, shared);
    const auto inside = pair.r2 < entry.cutoff2;
    const auto kept = [&](const auto& value) { return only_if(inside, Real(pass.scale) * value); };
    return {kept(raw.force),
            kept(raw.energy),
            kept(raw.coulomb_energy),
            {kept(raw.torques[0]), kept(raw.torques[1])},
            kept(raw.conservative_over_r)};
  }

  template <class Real>
  [[nodiscard]] MOTE_INLINE Interaction<Real> interaction(const PairState<Real>& pair,
                                                          const VectorTerm<Real>& term) const {
    Interaction<Real> whole = Interaction<Real>::of(pair.d, term.force, term.energy, term.coulomb_energy);
    if (!Potential::needs.velocities || !pass.moment.drives_piston) return whole;
    whole.pressing = term.conservative_over_r * pair.d;
    whole.virial_bound2 = whole.virial_bound2 + dot(pair.d, pair.d) * dot(whole.pressing, whole.pressing);
    return whole;
  }

  /// Adds to the force on atom i, and to its torque.
  MOTE_INLINE Interaction<double> interact(int i, Neighbor neighbor, Triple<double>& force) const {
    const int j = neighbor.index();
    const Vec3 separation = pass.x[i] - pass.x[j];
    const double r2 = dot(to_triple(separation), to_triple(separation));
    if (!(r2 < table.of(pass.type[i], pass.type[j]).entry.cutoff2)) return {};

    const int level = neighbor.level() > 0 && box.is_minimum_image(separation) ? neighbor.level() : 0;
    if (weights.removes(level)) return {};
    const bool is_first = comes_first(i, j);
    const int first = is_first ? i : j;
    const int second = is_first ? j : i;
    PairState<double> pair{
        to_triple(pass.x[first] - pass.x[second]), r2, {}, {}, {}, weights.lj[level], weights.coulomb[level]};
    if constexpr (has_vectors) pair.vectors = {to_triple(vectors()[first]), to_triple(vectors()[second])};
    if constexpr (has_dipoles) pair.charges = {pass.charge[first], pass.charge[second]};
    if constexpr (Potential::needs.orientations)
      pair.orientations = {orientation_of(first), orientation_of(second)};
    if constexpr (Potential::needs.densities) pair.density_sum = pass.density[first] + pass.density[second];
    if constexpr (Potential::noises > 0) {
      pair.noise =
          noise.template drawn<Potential::noises>(pass.id[first], pass.id[second] ^ salt_of(first, second));
    }
    const VectorTerm<double> term = evaluate(pair, table.of(pass.type[first], pass.type[second]).entry);
    force = force + pass.f.admit(i, (is_first ? 1.0 : -1.0) * term.force);
    if constexpr (has_torques)
      pass.torque.sums[i] += to_vec(pass.torque.admit(i, term.torques[is_first ? 0 : 1]));
    return interaction(pair, term);
  }
};

#if defined(MOTE_ON_HOST)

/// A pair costs much more here than its distance does, and most listed ones lie beyond the cutoff. So the
/// close ones are collected first, and then evaluated in full packs.
template <class Potential, bool tallies, bool uniform>
class ClosePairs {
 public:
  ClosePairs(const VectorPairs<Potential>& pairs, int part) : pairs_(pairs), part_(part) {}

  Tally add_forces_of(const std::vector<std::span<const Chunk>>& pages) {
    for (std::span<const Chunk> page : pages) {
      while (!page.empty()) {
        page = page.subspan(collect(page));
        if (count_ > capacity - simd::lanes) add_forces();
      }
    }
    if (count_ > 0) add_forces();
    return tally_;
  }

 private:
  using Pack = simd::Pack;
  using Entry = PairEntry<Potential, Pack>;
  static constexpr int capacity = PairNoiseBlock::size;
  static_assert(capacity <= PartialTally<Pack>::capacity);

  /// Returns how many chunks it has taken.
  std::size_t collect(std::span<const Chunk> chunks) {
    const Vec3* const x = pairs_.pass.x.data();
    const Pack cutoff2 = pairs_.cutoff * pairs_.cutoff;
    int count = count_;
    std::size_t taken = 0;
    for (; taken < chunks.size() && count <= capacity - simd::lanes; ++taken) {
      const Chunk& chunk = chunks[taken];
      simd::PerLane<simd::Row> unused;
      const Pack r2 = measure_chunk(chunk, x, unused);
      std::fill_n(&atoms_[0][count], simd::lanes, chunk.atom.row());
      count += simd::append_where(r2 < cutoff2, chunk.neighbor_rows(), &atoms_[1][count]);
    }
    count_ = count;
    return taken;
  }

  /// The padding repeats the first pair.
  void put_in_order() {
    const VectorPairs<Potential>& pairs = pairs_;
    const int padded = (count_ + simd::lanes - 1) / simd::lanes * simd::lanes;
    for (auto& atoms : atoms_) std::fill(&atoms[count_], &atoms[padded], atoms[0]);
    for (int k = 0; k < padded; ++k) {
      const int i = atoms_[0][k];
      const int j = atoms_[1][k];
      const int swap = (i ^ j) & -static_cast<int>(!pairs.comes_first(i, j));  // a branch would be a guess
      const int first = atoms_[0][k] = i ^ swap;
      const int second = atoms_[1][k] = j ^ swap;
      if constexpr (Potential::noises > 0) {
        noise_.first[k] = pairs.pass.id[first];
        noise_.second[k] = pairs.pass.id[second] ^ pairs.salt_of(first, second);
      }
    }
  }

  void add_forces() {
    put_in_order();
    if constexpr (Potential::noises > 0) noise_.draw(pairs_.noise, Potential::noises, count_);
    add_forces(count_);
    count_ = 0;
  }

  /// No copy is made: g++ would make it in halves, and the loads that follow would stall.
  MOTE_INLINE static decltype(auto) entry_for([[maybe_unused]] const std::array<simd::PerLane<int>, 2>& atoms,
                                              [[maybe_unused]] const VectorPairs<Potential>& pairs,
                                              [[maybe_unused]] const Entry& uniform_entry) {
    if constexpr (uniform) {
      return uniform_entry;
    } else {
      simd::PerLane<const typename PairTable<Potential>::Row*> rows;
      for (int lane = 0; lane < simd::lanes; ++lane) {
        rows[lane] = &pairs.table.of(pairs.pass.type[atoms[0][lane]], pairs.pass.type[atoms[1][lane]]);
      }
      return simd::gather_struct<Entry>(rows);
    }
  }

  /// What the potential needs of them beyond their places.
  MOTE_INLINE static void read_atoms(const VectorPairs<Potential>& pairs,
                                     const std::array<simd::PerLane<int>, 2>& atoms, PairState<Pack>& pair) {
    const ForcePass& pass = pairs.pass;
    if constexpr (VectorPairs<Potential>::has_vectors) {
      pair.vectors = {simd::gather(pairs.vectors(), atoms[0]), simd::gather(pairs.vectors(), atoms[1])};
    }
    if constexpr (Potential::needs.dipoles) {
      pair.charges = {simd::gather(pass.charge.data(), atoms[0]), simd::gather(pass.charge.data(), atoms[1])};
    }
    if constexpr (Potential::needs.orientations) {
      for (int side = 0; side < 2; ++side) {
        simd::PerLane<const Quaternion*> rows;
        for (int lane = 0; lane < simd::lanes; ++lane) rows[lane] = &pass.orientation[atoms[side][lane]];
        pair.orientations[side] = simd::gather_struct<Orientation<Pack>>(rows);
      }
    }
    if constexpr (Potential::needs.densities) {
      pair.density_sum =
          simd::gather(pass.density.data(), atoms[0]) + simd::gather(pass.density.data(), atoms[1]);
    }
  }

  void add_forces(int end) {
    const VectorPairs<Potential> pairs = pairs_;
    const ForcePass& pass = pairs.pass;
    const auto uniform_entry = simd::broadcast_struct<Entry>(pairs.table.of(1, 1));
    Vec3* const f = pass.f.sums_of(part_);
    PartialTally<Pack> partial(pass.tally_quanta);
    for (int k = 0; k < end; k += simd::lanes) {
      std::array<simd::PerLane<int>, 2> atoms;
      for (int side = 0; side < 2; ++side) std::copy_n(&atoms_[side][k], simd::lanes, atoms[side].begin());
      const Entry& entry = entry_for(atoms, pairs, uniform_entry);
      PairState<Pack> pair;
      pair.d = simd::gather(pass.x.data(), atoms[0]) - simd::gather(pass.x.data(), atoms[1]);
      pair.r2 = select(simd::first_lanes(std::min(end - k, simd::lanes)), dot(pair.d, pair.d), entry.cutoff2);
      read_atoms(pairs, atoms, pair);
      if constexpr (Potential::noises > 0) pair.noise = noise_.drawn[k / simd::lanes];

      const VectorTerm<Pack> term = pairs.evaluate(pair, entry);
      simd::add_actions_and_reactions(f, atoms[0], atoms[1],
                                      pass.f.admit(part_, term.force, atoms[0], atoms[1]));
      if constexpr (Potential::needs.torques()) {
        for (int side = 0; side < 2; ++side) {
          simd::add_each(pass.torque.sums_of(part_), atoms[side],
                         pass.torque.admit(part_, term.torques[side], atoms[side]));
        }
      }
      if constexpr (tallies) partial.add<Potential::needs.charges>(pairs.interaction(pair, term));
    }
    if constexpr (tallies) partial.move_to(tally_);
  }

  const VectorPairs<Potential>& pairs_;
  int part_;
  Tally tally_;
  int count_ = 0;
  std::array<std::array<int, capacity + 1>, 2> atoms_{};
  PairNoiseBlock noise_{};
};

template <class Potential>
Tally add_half_list_forces(const VectorPairs<Potential>& pairs, const HalfList& list) {
  return reduce_parts<Tally>("pair forces", list.parts(), [&](int part) {
    const auto& pages = list.pages(part);
    if (pairs.pass.tallies) return ClosePairs<Potential, true, false>(pairs, part).add_forces_of(pages);
    if (pairs.table.uniform) return ClosePairs<Potential, false, true>(pairs, part).add_forces_of(pages);
    return ClosePairs<Potential, false, false>(pairs, part).add_forces_of(pages);
  });
}

#endif

}  // namespace mote
