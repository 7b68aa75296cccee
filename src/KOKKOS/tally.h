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

/// Something of each of the three quantities that are rounded on a scale of their own.
template <class T>
struct PerQuantity {
  T energy;
  T coulomb_energy;
  T virial;
};

/// The sums of TallyTerms over a rank, or over all.
struct Tally : ExactSums<8> {
  PerQuantity<double> largest2{};  ///< the squares of the largest terms, before rounding

  [[nodiscard]] double energy() const { return value(0); }
  [[nodiscard]] double virial(int component) const { return value(1 + component); }
  [[nodiscard]] double coulomb_energy() const { return value(7); }

  MOTE_INLINE void note_terms(const PerQuantity<double>& squares) {
    largest2 = {larger(largest2.energy, squares.energy), larger(largest2.coulomb_energy, squares.coulomb_energy),
                larger(largest2.virial, squares.virial)};
  }
  MOTE_INLINE void merge(const Tally& other) {
    ExactSums::merge(other);
    note_terms(other.largest2);
  }
};

/// A force at the end of an arm, and the energy that goes with it.
template <class Real>
struct Interaction {
  Triple<Real> arm;
  Triple<Real> force;
  Real energy;
  Real coulomb_energy;
  Real virial_bound2;  ///< the square of a bound on the elements of its virial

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
    return {fraction * energy, arm.x * part.x, arm.y * part.y, arm.z * part.z,
            arm.x * part.y,    arm.x * part.z, arm.y * part.z, fraction * coulomb_energy};
  }
};

/// Sums a few rounded terms, which doubles do exactly, before they go into the slower, unlimited Tally.
template <class Real>
class PartialTally {
 public:
  /// How many interactions, or packs of them, may be added before move_to().
  static constexpr int capacity = std::is_same_v<Real, double> ? 64 : 16;

  MOTE_INLINE explicit PartialTally(const PerQuantity<Quantum>& quanta) : quanta_(quanta) {
    for (Real& partial : sums_) partial = 0.0;
  }

  template <bool is_charged = true>
  MOTE_INLINE void add(const Interaction<Real>& term) {
    sums_[0] = sums_[0] + quanta_.energy.round(term.energy);
    largest2_.energy = larger(largest2_.energy, term.energy * term.energy);
    if constexpr (is_charged) {
      sums_[7] = sums_[7] + quanta_.coulomb_energy.round(term.coulomb_energy);
      largest2_.coulomb_energy = larger(largest2_.coulomb_energy, term.coulomb_energy * term.coulomb_energy);
    }
    add_virial(1, term.arm.x, term.force.x);
    add_virial(2, term.arm.y, term.force.y);
    add_virial(3, term.arm.z, term.force.z);
    add_virial(4, term.arm.x, term.force.y);
    add_virial(5, term.arm.x, term.force.z);
    add_virial(6, term.arm.y, term.force.z);
    largest2_.virial = larger(largest2_.virial, term.virial_bound2);
  }

  MOTE_INLINE void move_to(Tally& tally, double share = 1) {
    for (int k = 0; k < 8; ++k) {
      tally[k].add(share * simd::sum(sums_[k]));
      sums_[k] = 0.0;
    }
    tally.note_terms({simd::largest(largest2_.energy), simd::largest(largest2_.coulomb_energy),
                      simd::largest(largest2_.virial)});
  }

 private:
  MOTE_INLINE void add_virial(int k, Real a, Real b) { sums_[k] = sums_[k] + quanta_.virial.round_product(a, b); }

  PerQuantity<Quantum> quanta_;
  std::array<Real, 8> sums_;
  PerQuantity<Real> largest2_{0.0, 0.0, 0.0};
};

}  // namespace mote
