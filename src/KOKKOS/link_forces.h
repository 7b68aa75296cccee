// From the potential of a link to the forces on its atoms.
#pragma once

#include "KOKKOS/force_pass.h"

namespace mote {

/// What an angle potential returns for the cosine of the angle.
template <class Real>
struct AngleTerm {
  Real energy;
  Real slope;  ///< dE / d cos
};

/// What a dihedral or improper potential returns for the cosine and the sine of the angle between the planes
/// of its first and its last three atoms. That is 180 degrees for a trans configuration.
template <class Real>
struct TorsionTerm {
  Real energy;
  Real slope;  ///< dE / d phi
};

/// The coefficients of one type of link.
template <class Potential, class Real>
struct BondedEntry {
  Real watched2;  ///< the squared length from which a bond is reported
  typename Potential::template Parameters<Real> parameters;
};

/// The forces of one link, or of one a lane. Arms lead from the second atom, the pivot, to each of the
/// others; the pivot takes the opposite of their forces.
template <class Potential, class Real>
struct LinkForces {
  static constexpr int size = Potential::atoms;
  static constexpr int pivot = 1;
  MOTE_INLINE static constexpr int end_of(int arm) { return arm == 0 ? 0 : arm + 1; }

  std::array<Triple<Real>, size - 1> arms;
  std::array<Triple<Real>, size - 1> forces;
  Real energy;

  MOTE_INLINE void evaluate(const BondedEntry<Potential, Real>& entry) {
    if constexpr (size == 2) {
      const Term<Real> term = Potential::evaluate(dot(arms[0], arms[0]), entry.parameters);
      energy = term.energy;
      forces[0] = term.force_over_r * arms[0];
    } else if constexpr (size == 3) {
      bend(entry);
    } else {
      twist(entry);
    }
  }

  [[nodiscard]] MOTE_INLINE auto is_long(const ForcePass& pass,
                                         const BondedEntry<Potential, Real>& entry) const {
    return dot(arms[0], arms[0]) >= select(entry.watched2 < pass.long_bond2, entry.watched2, pass.long_bond2);
  }

  /// The first arm carries the energy.
  [[nodiscard]] MOTE_INLINE Interaction<Real> interaction(int arm) const {
    return Interaction<Real>::of(arms[arm], forces[arm], arm == 0 ? energy : Real(0.0));
  }

  MOTE_INLINE void add_to(PartialTally<Real>& partial) const {
    for (int arm = 0; arm < size - 1; ++arm) partial.template add<false>(interaction(arm));
  }

 private:
  MOTE_INLINE void bend(const BondedEntry<Potential, Real>& entry) {
    const std::array<Real, 2> inverse2{1.0 / dot(arms[0], arms[0]), 1.0 / dot(arms[1], arms[1])};
    const Real inverse_product = sqrt(inverse2[0] * inverse2[1]);
    Real cosine = dot(arms[0], arms[1]) * inverse_product;
    cosine = select(cosine > 1.0, 1.0, select(cosine < -1.0, -1.0, cosine));
    const AngleTerm<Real> term = Potential::evaluate(cosine, entry.parameters);
    energy = term.energy;
    for (int arm = 0; arm < 2; ++arm) {
      forces[arm] = term.slope * ((cosine * inverse2[arm]) * arms[arm] - inverse_product * arms[1 - arm]);
    }
  }

  /// In the form of Blondel and Karplus (1996), which is regular at 0 and 180 degrees. Three atoms that are
  /// all but in a line define no plane. The potential then gets 0 for both cosine and sine, and exerts no
  /// force.
  MOTE_INLINE void twist(const BondedEntry<Potential, Real>& entry) {
    const Triple<Real>& axis = arms[1];
    const Triple<Real> last = arms[2] - axis;
    const std::array<Triple<Real>, 2> normals{cross(axis, arms[0]), cross(axis, last)};
    const Real length2 = dot(axis, axis);
    const auto inverse_square = [&](const Triple<Real>& normal, const Triple<Real>& arm) {
      constexpr double smallest_sine2 = 1e-8;
      const Real square = dot(normal, normal);
      return only_if(square > smallest_sine2 * length2 * dot(arm, arm), 1.0 / square);
    };
    const std::array<Real, 2> inverse2{inverse_square(normals[0], arms[0]), inverse_square(normals[1], last)};
    const Real inverse_product = sqrt(inverse2[0]) * sqrt(inverse2[1]);
    const Real length = sqrt(length2);
    const TorsionTerm<Real> term =
        Potential::evaluate(dot(normals[0], normals[1]) * inverse_product,
                            length * dot(normals[0], last) * inverse_product, entry.parameters);
    energy = term.energy;
    const Real torque = only_if(inverse_product > 0.0, term.slope * length);
    forces[0] = (torque * inverse2[0]) * normals[0];
    forces[2] = (-torque * inverse2[1]) * normals[1];
    const Real per_length2 = only_if(length2 > 0.0, 1.0 / length2);
    forces[1] =
        (-dot(arms[0], axis) * per_length2) * forces[0] - (1.0 + dot(last, axis) * per_length2) * forces[2];
  }
};

}  // namespace mote
