// Adding atoms and molecules, with the same outcome on any number of ranks.
#pragma once

#include "comm/communicator.h"
#include "system/system.h"

namespace mote {

/// One copy of a molecule.
struct Placement {
  Vec3 centre;
  int type_offset = 0;
  Quaternion turn = {};

  [[nodiscard]] Vec3 place_of(const Molecule::Atom& atom) const { return centre + turn.rotate(atom.x); }
};

/// What new atoms have in common.
struct NewAtoms {
  GroupMask groups = Groups::all;
  AtomId ids_after = 0;
  AtomId molecule_ids_after = 0;
  Vec3 velocity = {};

  /// With IDs beyond all that are in use.
  static NewAtoms after_all_in(const System& system, const Communicator& comm, GroupMask groups);
};

/// From the type on a line that places molecules.
int type_offset_from(const System& system, const std::string& word);

/// Fails unless the box has the molecule's types, and the atoms can have its properties.
void check_molecule(const System& system, const Molecule& molecule, int type_offset);

/// Adds this rank's copies, numbered in the order of the ranks. They find their subdomains when lists are
/// next built. Returns how many atoms all ranks have added.
std::int64_t insert_molecules(System& system, const Communicator& comm, const Molecule& molecule,
                              std::span<const Placement> copies, const NewAtoms& new_atoms);

}  // namespace mote
