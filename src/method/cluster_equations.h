// The equations of one cluster of constraints, for a kernel.
//
// A rod has the vector r from its second atom to its first, and a multiplier. It pulls its first atom by the
// multiplier times r, and the second the other way. An atom is shifted by its mobility times the sum of these
// pulls. With the atoms' own steps, r then becomes the vector s.
#pragma once

#include "method/constraint_layouts.h"
#include "modify/fix.h"

namespace mote {

struct ClusterAtom {
  Vec3 x;
  Vec3 step;
  Vec3 mobility;  ///< the inverse mass along each axis that is free
  bool is_moved;  ///< by an integrator
};

/// What its rods do to an atom.
struct ConstraintEffect {
  Vec3 pull;
  Vec3 shift;
  AtomVirial virial;  ///< of the pulls
};

struct RodState {
  Vec3 r;
  Vec3 s;
  double wanted2;  ///< the square of its length
  double multiplier;
  double right_side;  ///< and then the solution
  double diagonal;
};

struct CouplingValues {
  double upper;
  double lower;
};

/// When an iteration ends.
struct ConstraintAccuracy {
  double tolerance = 0;
  int iterations = 0;

  /// The relative error of a length that is accepted after the last iteration.
  [[nodiscard]] MOTE_INLINE double limit() const { return ::fmax(tolerance, 1e-8); }
};

struct ClusterEquations {
  int atom_count;
  int rod_count;
  ClusterAtom* atoms;
  ConstraintEffect* effects;
  const RodRow* rows;
  const RodCoupling* couplings;
  RodState* rods;
  CouplingValues* values;

  /// Atoms that nothing moves are anchors, unless the cluster has no others.
  MOTE_INLINE void fix_anchors() const {
    bool is_any_moved = false;
    for (int a = 0; a < atom_count; ++a) is_any_moved = is_any_moved || atoms[a].is_moved;
    for (int a = 0; a < atom_count && is_any_moved; ++a) {
      if (!atoms[a].is_moved) atoms[a].step = atoms[a].mobility = {};
    }
  }

  /// With no lengths, the rods are to keep those that they have.
  MOTE_INLINE void measure(const Box& box, const double* squared_lengths) const {
    const Vec3 centre = 0.5 * (box.lo() + box.hi());
    for (int k = 0; k < rod_count; ++k) {
      const Rod& rod = rows[k].rod;
      const Vec3 separation = atoms[rod.first].x - atoms[rod.second].x;
      Vec3 from_centre = centre + separation;
      Int3 periods;
      box.wrap(from_centre, periods);
      rods[k].r = separation - box.shift(periods);
      rods[k].wanted2 = squared_lengths ? squared_lengths[rod.kind] : squared(rods[k].r);
      rods[k].multiplier = 0;
    }
  }

  /// Finds the multipliers that give each s its length, and returns whether it could.
  ///
  /// It is Newton's method, but the Jacobian is only renewed when the convergence is slow or the iterations
  /// run out. Until then the iterates are those of LAMMPS.
  [[nodiscard]] MOTE_INLINE bool hold_lengths(const ConstraintAccuracy& accuracy) const {
    double error = follow_multipliers();
    if (rod_count == 1) return hold_one_length();
    bool is_slow = true;
    for (int left = accuracy.iterations; left > 0; --left) {
      if ((is_slow || left <= 2) && !factorize()) return false;
      const double change = advance_multipliers();
      const double before = error;
      error = follow_multipliers();
      const bool is_rounding = error < 1e-15 || (error < 1e-11 && error > 0.5 * before);
      if (is_rounding || (change <= accuracy.tolerance && error <= accuracy.tolerance)) break;
      is_slow = !(error < 0.25 * before);
    }
    return error <= accuracy.limit();
  }

  /// The same from lengths that may be far off. Only the shifts mean anything afterwards.
  [[nodiscard]] MOTE_INLINE bool settle(const ConstraintAccuracy& accuracy) const {
    if (hold_lengths(accuracy)) return true;
    // Shifts along the first directions do not get there, so these follow the atoms in short moves.
    // The positions have been read, so they can hold the sum of the moves.
    for (int a = 0; a < atom_count; ++a) atoms[a].x = {};
    for (int round = 0; round < 1000; ++round) {
      for (int k = 0; k < rod_count; ++k) rods[k].multiplier = 0;
      if (follow_multipliers() <= 1e-12) break;
      if (!factorize()) return false;
      static_cast<void>(advance_multipliers());
      static_cast<void>(follow_multipliers());
      double largest2 = 0;
      for (int k = 0; k < rod_count; ++k)
        largest2 = ::fmax(largest2, squared(rods[k].s - rods[k].r) / squared(rods[k].r));
      const double share = ::fmin(1.0, 0.2 / sqrt(largest2));
      for (int k = 0; k < rod_count; ++k) rods[k].r += share * (rods[k].s - rods[k].r);
      for (int a = 0; a < atom_count; ++a) atoms[a].x += share * effects[a].shift;
    }
    for (int k = 0; k < rod_count; ++k) rods[k].multiplier = 0;
    const bool has_settled = follow_multipliers() <= accuracy.limit();
    for (int a = 0; a < atom_count; ++a) effects[a].shift = atoms[a].x;
    return has_settled;
  }

  /// For steps that are velocities: finds the multipliers under which no length changes.
  [[nodiscard]] MOTE_INLINE bool make_tangent() const {
    for (int k = 0; k < rod_count; ++k) {
      const Vec3 closing = atoms[rows[k].rod.second].step - atoms[rows[k].rod.first].step;
      rods[k].s = rods[k].r;
      rods[k].right_side = is_idle(k) ? 0 : dot(rods[k].r, closing);
    }
    if (!factorize()) return false;
    static_cast<void>(advance_multipliers());
    sum_pulls();
    return true;
  }

  /// Makes rod k a spring, and returns its energy.
  [[nodiscard]] MOTE_INLINE double restrain(int k, double stiffness) const {
    const double length = norm(rods[k].r);
    const double stretch = length - sqrt(rods[k].wanted2);
    rods[k].multiplier = length > 0 ? -2 * stiffness * stretch / length : 0;
    return stiffness * stretch * stretch;
  }

  MOTE_INLINE void sum_pulls() const {
    for (int a = 0; a < atom_count; ++a) effects[a].pull = {};
    for (int k = 0; k < rod_count; ++k) {
      effects[rows[k].rod.first].pull += rods[k].multiplier * rods[k].r;
      effects[rows[k].rod.second].pull -= rods[k].multiplier * rods[k].r;
    }
    for (int a = 0; a < atom_count; ++a) effects[a].shift = times(atoms[a].mobility, effects[a].pull);
  }

  /// Up to four atoms share it equally, as in LAMMPS. In a larger cluster, that of a rod goes to its two
  /// ends.
  MOTE_INLINE void split_virial() const {
    const bool is_small = atom_count <= 4;
    for (int a = 0; a < atom_count; ++a) effects[a].virial = {};
    for (int k = 0; k < rod_count; ++k) {
      const Vec3& r = rods[k].r;
      const Vec3 part = (rods[k].multiplier / (is_small ? atom_count : 2)) * r;
      const AtomVirial virial{part.x * r.x, part.y * r.y, part.z * r.z,
                              part.x * r.y, part.x * r.z, part.y * r.z};
      for (int c = 0; c < 6; ++c) {
        effects[is_small ? 0 : rows[k].rod.first].virial[c] += virial[c];
        if (!is_small) effects[rows[k].rod.second].virial[c] += virial[c];
      }
    }
    for (int a = 1; a < atom_count && is_small; ++a) effects[a].virial = effects[0].virial;
  }

  /// After a failure: the rod whose length would be furthest off without any pull.
  [[nodiscard]] MOTE_INLINE int worst_rod() const {
    for (int k = 0; k < rod_count; ++k) rods[k].multiplier = 0;
    static_cast<void>(follow_multipliers());
    int worst = 0;
    for (int k = 1; k < rod_count; ++k) worst = error_of(k) > error_of(worst) ? k : worst;
    return worst;
  }

  [[nodiscard]] MOTE_INLINE bool has_finite_input() const {
    double sum = 0;
    for (int a = 0; a < atom_count; ++a) sum += squared(atoms[a].x) + squared(atoms[a].step);
    return biased_exponent(sum) != exponent_if_not_finite;
  }

 private:
  /// How r changes with its own multiplier.
  [[nodiscard]] MOTE_INLINE Vec3 own_response(int k) const {
    return times(atoms[rows[k].rod.first].mobility + atoms[rows[k].rod.second].mobility, rods[k].r);
  }

  /// Neither of its atoms can move along it.
  [[nodiscard]] MOTE_INLINE bool is_idle(int k) const {
    return dot(rods[k].r, own_response(k)) == 0 && squared(rods[k].r) > 0;
  }

  /// Infinite for a rod that would be turned over, or is not a number.
  [[nodiscard]] MOTE_INLINE double error_of(int k) const {
    if (dot(rods[k].s, rods[k].r) > 0) return ::fabs(rods[k].right_side) / rods[k].wanted2;
    return HUGE_VAL;
  }

  /// Sets the pulls, each s and its residual. Returns the largest relative error of a length.
  [[nodiscard]] MOTE_INLINE double follow_multipliers() const {
    sum_pulls();
    double largest = 0;
    for (int k = 0; k < rod_count; ++k) {
      const int a = rows[k].rod.first;
      const int b = rows[k].rod.second;
      rods[k].s = rods[k].r + ((atoms[a].step + effects[a].shift) - (atoms[b].step + effects[b].shift));
      rods[k].right_side = is_idle(k) ? 0 : 0.5 * (rods[k].wanted2 - squared(rods[k].s));
      const double error = error_of(k);
      largest = error <= largest ? largest : (error < HUGE_VAL ? error : HUGE_VAL);
    }
    return largest;
  }

  /// The root of a quadratic equation.
  [[nodiscard]] MOTE_INLINE bool hold_one_length() const {
    if (is_idle(0)) return true;
    const Vec3 response = own_response(0);
    const double slope = dot(rods[0].s, response);
    const double radicand = slope * slope + 2 * squared(response) * rods[0].right_side;
    const bool has_root = radicand >= 0 && slope > 0;
    if (!has_root) return false;
    rods[0].multiplier = 2 * rods[0].right_side / (slope + sqrt(radicand));
    sum_pulls();
    return true;
  }

  /// The Jacobian of s^2 / 2 by the multipliers, as LU. Returns false if the rods are not independent.
  [[nodiscard]] MOTE_INLINE bool factorize() const {
    for (int k = 0; k < rod_count; ++k) {
      rods[k].diagonal = is_idle(k) ? 1 : dot(rods[k].s, own_response(k));
      for (int e = rows[k].begin; e < rows[k].end; ++e) {
        const RodCoupling& coupling = couplings[e];
        const RodState& other = rods[coupling.column];
        const Vec3 mobility =
            coupling.sign == 0 ? Vec3{} : coupling.sign * atoms[coupling.shared_atom].mobility;
        values[e] = {dot(rods[k].s, times(mobility, other.r)), dot(other.s, times(mobility, rods[k].r))};
      }
    }
    for (int k = 0; k < rod_count; ++k) {
      if (!(::fabs(rods[k].diagonal) > 1e-11 * dot(rods[k].r, own_response(k)))) return false;
      eliminate(k);
    }
    return true;
  }

  MOTE_INLINE void eliminate(int k) const {
    for (int e = rows[k].begin; e < rows[k].end; ++e) values[e].lower /= rods[k].diagonal;
    for (int e = rows[k].begin; e < rows[k].end; ++e) {
      const int row = couplings[e].column;
      rods[row].diagonal -= values[e].lower * values[e].upper;
      int target = rows[row].begin;
      for (int later = e + 1; later < rows[k].end; ++later) {
        while (couplings[target].column != couplings[later].column) ++target;
        values[target].upper -= values[e].lower * values[later].upper;
        values[target].lower -= values[later].lower * values[e].upper;
      }
    }
  }

  /// Solves for the right sides, adds that to the multipliers, and returns the largest change.
  [[nodiscard]] MOTE_INLINE double advance_multipliers() const {
    for (int k = 0; k < rod_count; ++k) {
      for (int e = rows[k].begin; e < rows[k].end; ++e)
        rods[couplings[e].column].right_side -= values[e].lower * rods[k].right_side;
    }
    double largest = 0;
    for (int k = rod_count - 1; k >= 0; --k) {
      double rest = rods[k].right_side;
      for (int e = rows[k].begin; e < rows[k].end; ++e)
        rest -= values[e].upper * rods[couplings[e].column].right_side;
      rods[k].right_side = rest / rods[k].diagonal;
      rods[k].multiplier += rods[k].right_side;
      largest = ::fmax(largest, ::fabs(rods[k].right_side));
    }
    return largest;
  }
};

}  // namespace mote
