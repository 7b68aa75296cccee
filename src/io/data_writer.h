#pragma once

#include "modify/context.h"

namespace mote {

enum class WrittenCoefficients { none, like_pairs, all_pairs };

/// The sections that a data file can do without.
struct DataContents {
  WrittenCoefficients coefficients = WrittenCoefficients::like_pairs;
  bool has_fixes = true;
  bool has_labels = true;
  bool names_types = false;  ///< by their labels, where the file has a section of those
};

/// Writes a LAMMPS data file with all digits, sorted by atom ID, so it is the same on any number of ranks.
void write_data(const std::string& path, const DataContents& contents, const Context& context);

}  // namespace mote
