// Sums of energy and virial that do not depend on the order of their terms.
#pragma once

#include "KOKKOS/simd.h"
#include "KOKKOS/triple.h"
#include "core/binned_sums.h"
#include "core/exact_sum.h"
#include "core/quantum.h"

namespace mote {

/// An energy, the virial in the order xx, yy, zz, xy, xz, yz, and apart from that energy the Coulomb one.
using TallyTerms = std::array<double, 8>;

/// One atom's share of them.
using AtomTally = BinnedSums<8>;

/// Something of each quantity that is rounded on a scale of its own: the energy, the Coulomb one, the virial.
template <class T>
using PerQuantity = std::array<T, 3>;

/// The sums of TallyTerms over a rank, or over all.
struct Tally : ExactSums<8> {
  PerQuantity<int> largest{};  ///< the biased exponents of the squares of the largest terms, before rounding

  [[nodiscard]] double energy() const { return value(0); }
  [[nodiscard]] double virial(int component) const { return value(1 + component); }
  [[nodiscard]] double coulomb_energy() const { return value(7); }

  MOTE_INLINE void merge(const Tally& other) {
    ExactSums::merge(other);
    for (std::size_t k = 0; k < largest.size(); ++k) largest[k] = larger(largest[k], other.largest[k]);
  }
};

/// A force at the end of an arm, and the energy that goes with it.
template <class Real>
struct Interaction {
  Triple<Real> arm;
  Triple<Real> force;
  Real energy;
  Real coulomb_energy;
  Real virial_bound2;             ///< the square of a bound on the elements of its virial
  Triple<Real> pressing = force;  ///< the part of the force that counts in the virial's diagonal

  MOTE_INLINE static Interaction of(const Triple<Real>& arm, const Triple<Real>& force, Real energy,
                                    Real coulomb_energy = 0.0) {
    return {arm, force, energy, coulomb_energy, dot(arm, arm) * dot(force, force)};
  }

  MOTE_INLINE static Interaction along(const Triple<Real>& arm, Real r2, Real force_over_r, Real energy,
                                       Real coulomb_energy) {
    const Real work = force_over_r * r2;
    return {arm, force_over_r * arm, energy, coulomb_energy, work * work};
  }

  [[nodiscard]] MOTE_INLINE TallyTerms share(double fraction) const {
    const Triple<double> part = fraction * force;
    const Triple<double> normal = fraction * pressing;
    return {fraction * energy, arm.x * normal.x, arm.y * normal.y, arm.z * normal.z,
            arm.x * part.y,    arm.x * part.z,   arm.y * part.z,   fraction * coulomb_energy};
  }
};

/// Sums terms as whole numbers of quanta, before they go into the slower, unlimited Tally. A term plus its
/// quantum's offset holds that number in its lowest bits. The sums are right while no term exceeds 2^48
/// quanta.
template <class Real>
class PartialTally {
 public:
  /// How many terms, over all lanes, may be added before move_to().
  static constexpr int capacity = 1 << 14;

  MOTE_INLINE explicit PartialTally(const PerQuantity<Quantum>& quanta)
      : offsets_{quanta[0].offset(), quanta[1].offset(), quanta[2].offset()} {}

  /// All terms of a tally are charged, or none is.
  template <bool is_charged = true>
  MOTE_INLINE void add(const Interaction<Real>& term) {
    sums_[0] += simd::bits_of(term.energy + offsets_[energy]);
    note(energy, term.energy * term.energy);
    if constexpr (is_charged) {
      sums_[7] += simd::bits_of(term.coulomb_energy + offsets_[coulomb_energy]);
      note(coulomb_energy, term.coulomb_energy * term.coulomb_energy);
    }
    add_virial(1, term.arm.x, term.pressing.x);
    add_virial(2, term.arm.y, term.pressing.y);
    add_virial(3, term.arm.z, term.pressing.z);
    add_virial(4, term.arm.x, term.force.y);
    add_virial(5, term.arm.x, term.force.z);
    add_virial(6, term.arm.y, term.force.z);
    note(virial, term.virial_bound2);
    terms_ += sizeof(Real) / sizeof(double);  // NOLINT(bugprone-sizeof-expression): its lanes
  }

  [[nodiscard]] MOTE_INLINE bool has_room_for(int more) const {
    return terms_ + more * sizeof(Real) / sizeof(double) <= capacity;
  }

  MOTE_INLINE void move_to(Tally& tally, double share = 1) {
    PerQuantity<int> exponents{};
    for (int k = 0; k < 3; ++k) exponents[k] = biased_exponent(simd::largest(largest_[k]));
    std::array<std::uint64_t, 8> totals{};
    for (int k = 0; k < 8; ++k) totals[k] = simd::sum(sums_[k]);
    add_quanta(tally, totals, exponents, offsets_, terms_, share);
    sums_ = {};
    terms_ = 0;
  }

 private:
  using Bits = decltype(simd::bits_of(std::declval<Real>()));
  enum Quantity { energy, coulomb_energy, virial };

  MOTE_INLINE void add_virial(int k, Real a, Real b) {
    sums_[k] += simd::bits_of(mul_add(a, b, Real(offsets_[virial])));
  }
  MOTE_INLINE void note(Quantity quantity, Real square) {
    largest_[quantity] = simd::roughly_larger(largest_[quantity], simd::bits_of(square));
  }

  MOTE_INLINE static void add_quanta(Tally& tally, const std::array<std::uint64_t, 8>& totals,
                                     const PerQuantity<int>& exponents, const PerQuantity<double>& offsets,
                                     std::uint64_t terms, double share) {
#pragma GCC unroll 1
    for (int k = 0; k < 8; ++k) {
      const Quantity quantity = k == 0 ? energy : (k == 7 ? coulomb_energy : virial);
      if (exponents[quantity] == 0) continue;
      tally.largest[quantity] = larger(tally.largest[quantity], exponents[quantity]);
      const double quantum =
          exponents[quantity] == exponent_if_not_finite ? NAN : share * offsets[quantity] / integer_shift;
      // A double holds only half of the digits at a time.
      const auto quanta = static_cast<std::int64_t>(totals[k] - terms * bits_of(offsets[quantity]));
      const std::int64_t low = quanta & 0xffffffff;
      tally[k].add(quantum * static_cast<double>(quanta - low));
      tally[k].add(quantum * static_cast<double>(low));
    }
  }

  PerQuantity<double> offsets_;
  std::array<Bits, 8> sums_{};
  PerQuantity<Bits> largest_{};
  std::uint64_t terms_ = 0;
};

}  // namespace mote
