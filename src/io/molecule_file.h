#pragma once

#include "system/molecule.h"

namespace mote {

struct MoleculeOptions {
  ByKind<int> type_offsets;  ///< for types that are given as numbers
  double scale = 1;
};

/// Reads a LAMMPS molecule file, on one rank. The types are not compared with those of a box.
Molecule read_molecule_file(const std::string& path, const MoleculeOptions& options,
                            const TypeLabels& labels);

}  // namespace mote
