#pragma once

#include "run/context.h"

namespace mote {

enum class WrittenCoefficients { none, like_pairs, all_pairs };

/// Writes a LAMMPS data file with all digits, sorted by atom ID, so it is the same on any number of ranks.
void write_data(const std::string& path, WrittenCoefficients coefficients, bool with_fixes,
                const Context& context);

}  // namespace mote
