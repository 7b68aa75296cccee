#pragma once

#include "potential/lepton_formula.h"

namespace mote {

/// Energy and force / r over one interval of r^2, as quintics in the fraction of the way through it.
template <class Real>
struct LeptonInterval {
  std::array<Real, 6> force;
  std::array<Real, 6> energy;
};

/// A pair formula as a table that is right to 1e-9 of the values in each interval. Each doubling of r^2 has
/// the same number of intervals. One that no quintic fits, or in which the formula changes its branch, has an
/// infinite force, and is left to the formula itself.
///
/// The first interval is all zeros. The second is left to the formula, and stands for all closer distances.
struct LeptonTable {
  LeptonTable(const LeptonProgram& program, double cutoff);

  std::vector<LeptonInterval<double>> intervals;
  int per_octave = 32;

  /// The index for r^2 = m 2^e, with 1 <= m < 2, is this plus floor[(e + m) per_octave].
  int index_offset = 0;
};

}  // namespace mote
