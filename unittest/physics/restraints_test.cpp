// The force fixes that LAMMPS cannot vouch for.
#include "support/harness.h"

namespace mote::test {
namespace {

/// A chain of four that runs through a periodic face, with the steps (1 0 0), (0 2 0) and (0 0 -0.5).
const std::string bent_chain =
    "atom_style bond\nregion box block 0 9 0 9 0 9\ncreate_box 2 box bond/types 1\nmass 1 1\nmass 2 3\n"
    "create_atoms 1 single 8.5 1 1\ncreate_atoms 2 single 0.5 1 1\ncreate_atoms 1 single 0.5 3 1\n"
    "create_atoms 1 single 0.5 3 0.5\nset atom 1 image -1 0 0\nset atom 1*2 mol 1\nset atom 3*4 mol 2\n"
    "bond_style harmonic\nbond_coeff 1 0 1\ncreate_bonds single/bond 1 2 1\ncreate_bonds single/bond 1 2 3\n"
    "create_bonds single/bond 1 3 4\n";

void check_chain_forces(const std::string& lines, const Numbers& expected) {
  const Numbers forces = Workspace().atoms_after(bent_chain + lines + "\nrun 0\n", "fx fy fz", 2);
  for (int k = 0; k < 12; ++k) {
    CAPTURE(lines, k);
    CHECK_THAT(forces.at(k / 3)[k % 3], WithinAbs(expected[k / 3][k % 3], 1e-13));
  }
}

TEST_CASE("propel/chain pushes along the bonds, or along the tangent") {
  check_chain_forces("fix a all propel/chain 2", {{1, 0, 0}, {1, 1, 0}, {0, 1, -1}, {0, 0, -1}});
  check_chain_forces("group a id 1:3\nvariable F atom 2*id\nfix a a propel/chain v_F",
                     {{1, 0, 0}, {2, 2, 0}, {0, 3, 0}, {0, 0, 0}});
  const double first = 1 / std::sqrt(5.0);
  const double second = 1 / std::sqrt(4.25);
  check_chain_forces("fix a all propel/chain 1 along tangent",
                     {{0, 0, 0}, {first, 2 * first, 0}, {0, 2 * second, -0.5 * second}, {0, 0, 0}});
  CHECK(matches(Workspace().attempt(bent_chain + "bond_style none\nfix a all propel/chain 1\nrun 0").output,
                "ERROR.*bond.style"));
}

TEST_CASE("spring/chunk is a harmonic spring on each centre, shared out by mass") {
  const std::string moved =
      "compute chains all chunk/atom molecule\ncompute centres all com/chunk chains\n"
      "fix a all spring/chunk 8 chains centres\nrun 0\ngroup one id 2\ndisplace_atoms one move 0 0.5 0 units "
      "box\n";
  check_chain_forces(moved, {{0, -0.75, 0}, {0, -2.25, 0}, {0, 0, 0}, {0, 0, 0}});
  CHECK(value_after(bent_chain + moved + "run 0\n", "f_a") == 4 * 0.375 * 0.375);
}

TEST_CASE("restrain reports its energies by kind, and straight angles have no force") {
  const Outcome outcome =
      run_deck(bent_chain +
               "fix a all restrain bond 1 2 3 3 2 lbound 2 3 5 5 3 angle 1 2 3 7 7 0 dihedral 1 2 3 4 2 2 "
               "-90\nrun 0\n" +
               results_of({{"lengths", "f_a[1]"}, {"angles", "f_a[2]/(PI/2)^2"}, {"dihedrals", "f_a[3]"}}));
  CHECK(outcome.result("lengths") == 8);
  CHECK_THAT(outcome.result("angles"), WithinAbs(7, 1e-13));
  CHECK_THAT(outcome.result("dihedrals"), WithinAbs(4, 1e-13));
  check_chain_forces("set atom 3 x 2 y 1\nfix a all restrain angle 1 2 3 7 7 90 dihedral 1 2 3 4 2 2 30",
                     Numbers(4, {0, 0, 0}));
  CHECK(matches(Workspace().attempt(bent_chain + "fix a all restrain bond 1 5 1 1 1\nrun 0", 2).output,
                "ERROR.*atom 5, which does not exist"));
}

TEST_CASE("a fluid drags no atom of nve/noforce, which drags the fluid") {
  const Workspace space;
  const std::string deck =
      "region box block 0 6 0 6 0 6\ncreate_box 1 box\ncreate_atoms 1 single 1 1 1\nmass 1 1\nset atom 1 vx "
      "0.25\n"
      "fix move all nve/noforce\nfix fluid all lb/fluid 1 9 3 dx 1 gamma 20\nrun 40\n";
  const Numbers atoms = space.atoms_after(deck, "x vx fx");
  CHECK_THAT(atoms[0][0], WithinAbs(1.05, 1e-12));
  CHECK(atoms[0][1] == 0.25);
  // The fluid has begun to follow, so the friction is below that in a fluid at rest.
  CHECK((atoms[0][2] < 0 && atoms[0][2] > -20 * 0.25));
}

}  // namespace
}  // namespace mote::test
