// The keywords of the set command that concern spheres, ellipsoids and dipoles, and that are more than one
// property taking one value.
#pragma once

#include <span>

#include "system/system.h"

namespace mote {

// Each acts on these rows, and fails on this rank alone.

/// The mass follows from the present size, as a ball's or a disc's.
void set_densities(System& system, std::span<const int> rows, std::span<const double> densities,
                   bool as_discs);

/// Fails unless each atom has three diameters or none.
void check_shapes(const System& system, std::span<const int> rows);

/// By these degrees about these axes, from the box's own.
void set_orientations(const System& system, std::span<const int> rows, std::span<const Vec3> axes,
                      std::span<const double> degrees);

// These two draw what LAMMPS would.
void set_random_orientations(const System& system, std::span<const int> rows, std::int64_t seed);
void set_random_dipoles(const System& system, std::span<const int> rows, std::int64_t seed, double length);

}  // namespace mote
