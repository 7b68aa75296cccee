// What the pair drivers know of a potential.
#pragma once

#include "KOKKOS/smooth_coulomb.h"

namespace mote {

/// A potential with an electrostatic part, coulomb(r2, parameters), for two unit charges.
template <class Potential>
concept Charged = requires(typename Potential::template Parameters<double> p) { Potential::coulomb(1.0, p); };

/// One from which the part is taken that the waves of an Ewald sum add.
template <class Potential>
concept LongRanged = requires { Potential::is_long_ranged; };

/// One whose weights act on its bare_coulomb(r2, parameters), and leave the rest of coulomb() as it is.
template <class Potential>
concept Damped =
    requires(typename Potential::template Parameters<double> p) { Potential::bare_coulomb(1.0, p); };

struct NoSmoothPart {};
template <class Potential>
using SmoothPart = std::conditional_t<LongRanged<Potential>, SmoothCoulomb, NoSmoothPart>;

template <class Real>
struct PairTerm {
  Real energy;
  Real coulomb_energy;
  Real force_over_r;
};

/// The coefficients of one pair of types.
template <class Potential, class Real>
struct PairEntry {
  Real cutoff2;
  Real energy_shift;
  typename Potential::template Parameters<Real> parameters;

  [[nodiscard]] MOTE_INLINE Term<Real> uncharged_at(Real r2) const {
    const Term<Real> term = Potential::evaluate(r2, parameters);
    const auto inside = r2 < cutoff2;
    return {only_if(inside, term.energy - energy_shift), only_if(inside, term.force_over_r)};
  }

  /// `weight` is that of special_bonds. The waves know nothing of it.
  [[nodiscard]] MOTE_INLINE PairTerm<Real> with_charges(
      const Term<Real>& term, [[maybe_unused]] Real r2, [[maybe_unused]] Real charge_product,
      [[maybe_unused]] double weight, [[maybe_unused]] const SmoothPart<Potential>& smooth) const {
    if constexpr (Charged<Potential>) {
      Term<Real> unit = Potential::coulomb(r2, parameters);
      if constexpr (LongRanged<Potential>) {
        const Real strength = only_if(r2 < parameters.coulomb_cutoff2, parameters.strength);
        const Term<Real> waves = smooth.at(r2, strength, unit);
        if (weight == 0) unit = {0.0, 0.0};
        unit = {weight * unit.energy - waves.energy, weight * unit.force_over_r - waves.force_over_r};
      } else if constexpr (Damped<Potential>) {
        if (weight != 1) {
          const Term<Real> bare = Potential::bare_coulomb(r2, parameters);
          unit = {unit.energy - (1 - weight) * bare.energy,
                  unit.force_over_r - (1 - weight) * bare.force_over_r};
        }
      } else {
        charge_product = weight * charge_product;
      }
      const auto is_charged = charge_product * charge_product > 0.0;
      return {term.energy, only_if(is_charged, charge_product * unit.energy),
              term.force_over_r + only_if(is_charged, charge_product * unit.force_over_r)};
    } else {
      return {term.energy, 0.0, term.force_over_r};
    }
  }
};

/// `Number` is what the potential is evaluated in: double, or Single.
template <class Potential, class Number = double>
struct PairTable {
  using Row = TableRow<PairEntry<Potential, Number>>;

  Rows<const Row> rows;  ///< type 0, that of the spare rows, has entries too
  int stride = 0;
  bool uniform = false;  ///< all pairs of types are alike
  double reach = 0;      ///< the longest cutoff
  SmoothPart<Potential> smooth = {};

  [[nodiscard]] MOTE_INLINE const Row& of(int type_i, int type_j) const {
    return rows[type_i * stride + type_j];
  }
};

}  // namespace mote
