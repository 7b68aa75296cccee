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
    measure();
    apply_potential(entry);
    resolve();
  }

  // The three stages of that. A host runs each for many links in turn, since all three in a row are a longer
  // chain of operations than a processor looks ahead.
  MOTE_INLINE void measure() {
    if constexpr (size == 3) measure_bend();
    if constexpr (size == 4) measure_twist();
  }

  MOTE_INLINE void apply_potential(const BondedEntry<Potential, Real>& entry) {
    if constexpr (size == 2) {
      const Term<Real> term = Potential::evaluate(dot(arms[0], arms[0]), entry.parameters);
      energy = term.energy;
      slope_ = term.force_over_r;
    } else if constexpr (size == 3) {
      const AngleTerm<Real> term = Potential::evaluate(cosine_, entry.parameters);
      energy = term.energy;
      slope_ = term.slope;
    } else {
      const TorsionTerm<Real> term = Potential::evaluate(cosine_, sine_, entry.parameters);
      energy = term.energy;
      slope_ = term.slope;
    }
  }

  MOTE_INLINE void resolve() {
    if constexpr (size == 2) forces[0] = slope_ * arms[0];
    if constexpr (size == 3) resolve_bend();
    if constexpr (size == 4) resolve_twist();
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
  MOTE_INLINE void measure_bend() {
    inverse2_ = {1.0 / dot(arms[0], arms[0]), 1.0 / dot(arms[1], arms[1])};
    inverse_product_ = sqrt(inverse2_[0] * inverse2_[1]);
    const Real cosine = dot(arms[0], arms[1]) * inverse_product_;
    cosine_ = select(cosine > 1.0, 1.0, select(cosine < -1.0, -1.0, cosine));
  }

  MOTE_INLINE void resolve_bend() {
    for (int arm = 0; arm < 2; ++arm) {
      forces[arm] = slope_ * ((cosine_ * inverse2_[arm]) * arms[arm] - inverse_product_ * arms[1 - arm]);
    }
  }

  /// In the form of Blondel and Karplus (1996), which is regular at 0 and 180 degrees. Three atoms that are
  /// all but in a line define no plane. The potential then gets 0 for both cosine and sine, and exerts no
  /// force.
  MOTE_INLINE void measure_twist() {
    const Triple<Real>& axis = arms[1];
    const Triple<Real> last = arms[2] - axis;
    const std::array<Triple<Real>, 2> normals{cross(axis, arms[0]), cross(axis, last)};
    const Real length2 = dot(axis, axis);
    const auto inverse_square = [&](const Triple<Real>& normal, const Triple<Real>& arm) {
      constexpr double smallest_sine2 = 1e-8;
      const Real square = dot(normal, normal);
      return only_if(square > smallest_sine2 * length2 * dot(arm, arm), 1.0 / square);
    };
    inverse2_ = {inverse_square(normals[0], arms[0]), inverse_square(normals[1], last)};
    inverse_product_ = sqrt(inverse2_[0]) * sqrt(inverse2_[1]);
    length_ = sqrt(length2);
    cosine_ = dot(normals[0], normals[1]) * inverse_product_;
    sine_ = length_ * dot(normals[0], last) * inverse_product_;
    forces[0] = normals[0];  // the outer forces lie along these
    forces[2] = normals[1];
  }

  MOTE_INLINE void resolve_twist() {
    const Triple<Real>& axis = arms[1];
    const Real length2 = dot(axis, axis);
    const Real torque = only_if(inverse_product_ > 0.0, slope_ * length_);
    forces[0] = (torque * inverse2_[0]) * forces[0];
    forces[2] = (-torque * inverse2_[1]) * forces[2];
    const Real per_length2 = only_if(length2 > 0.0, 1.0 / length2);
    forces[1] = (-dot(arms[0], axis) * per_length2) * forces[0] -
                (1.0 + dot(arms[2] - axis, axis) * per_length2) * forces[2];
  }

  std::array<Real, 2> inverse2_;  // of the arms of an angle, or of the normals of a torsion's planes
  Real inverse_product_;
  Real length_;
  Real cosine_;
  Real sine_;
  Real slope_;
};

}  // namespace mote
