// What the pair and bond drivers are given.
#pragma once

#include "KOKKOS/tally.h"
#include "KOKKOS/term_sink.h"
#include "core/quaternion.h"

namespace mote {

/// Half: each interaction once, in SIMD, on the host. Full: once from each atom, with no write conflicts.
enum class Driver { half, full };

/// Mixed evaluates pair potentials in floats. Positions, distances and sums are doubles in both.
enum class Precision { full, mixed };

/// What a potential returns for a distance.
template <class Real>
struct Term {
  Real energy;
  Real force_over_r;  ///< positive if it repels
};

/// What a pair style reads of each atom, beyond its position and type.
struct PairNeeds {
  bool charges = false;
  bool velocities = false;
  bool dipoles = false;         ///< and it adds to the torques
  double ewald_cutoff = 0;      ///< above 0 if it leaves a part of Coulomb's law to kspace_style
  bool excluded_pairs = false;  ///< it acts on pairs whose weights are 0, though it has no Ewald sum
  bool radii = false;
  bool orientations = false;  ///< and it adds to the torques
  bool densities = false;
  bool sums_densities = false;

  [[nodiscard]] constexpr bool torques() const { return dipoles || orientations; }

  void merge(const PairNeeds& other) {
    ewald_cutoff = std::max(ewald_cutoff, other.ewald_cutoff);
    for (const auto need :
         {&PairNeeds::charges, &PairNeeds::velocities, &PairNeeds::dipoles, &PairNeeds::excluded_pairs,
          &PairNeeds::radii, &PairNeeds::orientations, &PairNeeds::densities, &PairNeeds::sums_densities}) {
      this->*need = this->*need || other.*need;
    }
  }
};

/// The time of a pass, for the pair styles that have friction and noise.
struct BathMoment {
  std::uint64_t noise_tick = 0;
  double timestep = 1;
  double ramp_fraction = 0;
  bool is_thermal = false;  ///< if not, they are left out

  /// They are then left out of the virial's diagonal, since the noise would heat the piston.
  bool drives_piston = false;
};

/// What a pass is made for.
enum class Occasion {
  step,   ///< the forces of a run or a minimization
  start,  ///< a first survey, before those
  look    ///< anything else, which must leave no trace
};

/// The positions to read and the forces to add to.
struct ForcePass {
  Rows<const Vec3> x;
  Rows<const int> type;
  Rows<const double> charge;
  TermSink f;
  int owned = 0;
  bool tallies = false;  ///< whether energy and virial are wanted
  PerQuantity<Quantum> tally_quanta = {};
  bool in_floats = false;  ///< for the pair potentials that can be

  /// If this has rows, the pass is for their sake alone: its forces and totals are incomplete.
  Rows<AtomTally> atom_tallies = {};

  /// Bonds of this squared length are reported along with the broken ones.
  double long_bond2 = HUGE_VAL;

  int row_reach = 0;  ///< about how far an atom's partners can be from its row; only a hint

  // For the pair styles that need them.
  Rows<const AtomId> id = {};
  Rows<const Vec3> velocity = {};
  Rows<const Vec3> dipole = {};
  Rows<const Quaternion> orientation = {};
  Rows<const double> density = {};
  TermSink torque = {};
  BathMoment moment = {};
  double scale = 1;  ///< of a part of hybrid/scaled

  // The same on all ranks, for work that they do together.
  Occasion occasion = Occasion::look;
  bool is_minimizing = false;
  bool keeps_forces = true;
  bool is_for_atoms = false;

  [[nodiscard]] MOTE_INLINE bool tallies_atoms() const { return atom_tallies.size() > 0; }
};

/// A row of a coefficient table, aligned and padded for simd::gather_struct().
template <class Entry>
struct alignas(16) TableRow {
  Entry entry;
};

}  // namespace mote
