// Templates, added data files, and the commands that edit topology between runs.
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

/// Its atoms come in no order. Its bonds are 1, 2 and 3 long, at right angles.
const std::string crank_template =
    "A crank\n\n4 atoms\n3 bonds\n2 angles\n1 dihedrals\n\nTypes\n\n3 2\n1 1\n2 1\n4 2\n\nCoords\n\n2 1 0 "
    "0\n1 0 0 0\n4 1 2 3\n3 1 2 0\n\n"
    "Charges\n\n1 0.5\n2 0\n3 0\n4 -0.5\n\nBonds\n\n1 1 1 2\n2 2 2 3\n3 3 3 4\n\nAngles\n\n1 1 1 2 3\n2 1 2 "
    "3 4\n\nDihedrals\n\n1 1 1 2 3 4\n";
const std::string crank_box =
    "atom_style full\nregion box block 0 20 0 20 0 20\ncreate_box 3 box bond/types 3 angle/types 1 "
    "dihedral/types 1\nmass * 1\n";
const std::string crank_springs =
    "bond_style harmonic\nbond_coeff 1 5 1\nbond_coeff 2 5 2\nbond_coeff 3 5 3\nangle_style "
    "harmonic\nangle_coeff 1 5 90\nthermo_modify norm no\n";

double crank_distance(const std::vector<double>& a, const std::vector<double>& b, double edge = HUGE_VAL) {
  return std::hypot(std::remainder(a[0] - b[0], edge), std::remainder(a[1] - b[1], edge),
                    std::remainder(a[2] - b[2], edge));
}

TEST_CASE("copies of a template are whole, turned uniformly, apart, and the same on any ranks") {
  const Workspace space;
  space.write("crank", crank_template);
  const std::string deck = crank_box +
                           "molecule m crank\ncreate_atoms 3 random 50 3 NULL\nset group all mol 7\n"
                           "create_atoms 1 random 300 5 NULL mol m 6 overlap 0.9\n" +
                           crank_springs + "run 0\n";
  const Numbers atoms = space.atoms_after(deck, "xu yu zu type mol q");
  REQUIRE(atoms.size() == 1250);
  CHECK(atoms == space.atoms_after(deck, "xu yu zu type mol q", 3));
  double closest = HUGE_VAL;
  double alignment = 0;
  for (std::size_t first = 50; first < atoms.size(); first += 4) {
    CHECK_THAT(crank_distance(atoms[first], atoms[first + 3]), WithinRel(sqrt(14.0), 1e-12));
    CHECK(std::vector(atoms[first + 3].begin() + 3, atoms[first + 3].end()) ==
          std::vector<double>{3, 8 + (first - 50) / 4.0, -0.5});
    alignment += std::pow(atoms[first + 1][2] - atoms[first][2], 2) / 300;
    for (std::size_t k = 0; k < 4 * first; ++k)
      closest = std::min(closest, crank_distance(atoms[first + k % 4], atoms[k / 4], 20));
  }
  CHECK(closest >= 0.9);
  CHECK_THAT(alignment, WithinAbs(1. / 3, 4 * sqrt(4. / 45 / 300)));
  const Outcome outcome =
      space.run(deck + results_of({{"energy", "emol"}, {"bonds", "bonds"}, {"dihedrals", "dihedrals"}}), 2);
  CHECK_THAT(outcome.result("energy"), WithinAbs(0, 1e-18));
  CHECK(outcome.result("bonds") == 900);
  CHECK(outcome.result("dihedrals") == 300);
}

TEST_CASE("a template takes offsets, labels and a scale, and is turned as asked about its middle") {
  const Workspace space;
  space.write("crank", crank_template);
  space.write("named",
              "Two\n2 atoms\nCoords\n\n1 0 0 0\n2 1 0 0\nTypes\n\n1 head\n2 1\nMolecules\n\n1 1\n2 2\n");
  const Numbers atoms = space.atoms_after(
      crank_box +
          "labelmap atom 3 head\nmolecule m crank toff 1 scale 2\nmolecule n named toff 1\n"
          "create_atoms 0 single 10 10 10 mol m 1 rotate 90 0 0 1\ncreate_atoms 0 random 2 1 NULL mol n 1\n",
      "x y z type mol", 2);
  REQUIRE(atoms.size() == 8);
  CHECK_THAT(atoms[0], Catch::Matchers::Approx(std::vector<double>{12, 8.5, 8.5, 2, 1}));
  CHECK_THAT(atoms[3], Catch::Matchers::Approx(std::vector<double>{8, 10.5, 14.5, 3, 1}));
  for (int k = 4; k < 8; ++k)
    CHECK(std::pair(atoms[k][3], atoms[k][4]) == std::pair<double, double>(3 - k % 2, k - 2));
}

TEST_CASE(
    "create_atoms takes the sites that a formula admits, or a share of them, and says when it finds no "
    "room") {
  const std::string lattice = "lattice sc 1\nregion box block 0 10 0 10 0 10\ncreate_box 1 box\n";
  const std::string admitted =
      "variable px internal 0\nvariable pz internal 0\nvariable low equal v_px+v_pz<2.5\n";
  const std::string keywords = " var low set x px set z pz";
  CHECK(value_after(lattice + admitted + "create_atoms 1 box" + keywords, "atoms", 3) == 60);
  CHECK(value_after(lattice + admitted + "create_atoms 1 random 40 3 NULL" + keywords, "bound(all,xmax)", 2) <
        2.5);
  const Workspace space;
  const Numbers some = space.atoms_after(lattice + "create_atoms 1 box ratio 0.3 5\n", "x y z");
  CHECK(some.size() == 300);
  CHECK(some == space.atoms_after(lattice + "create_atoms 1 box subset 300 5\n", "x y z", 3));
  CHECK(matches(run_deck(lattice + "create_atoms 1 random 500 3 NULL overlap 3 maxtry 20", 2).output,
                R"(WARNING: .*only \d\d of 500)"));
}

TEST_CASE("a wrong template is refused with its line, and no damage to one crashes") {
  const Workspace space;
  const std::string deck = crank_box + "molecule m crank\ncreate_atoms 0 single 5 5 5 mol m 1\n";
  for (const auto& [right, wrong, message] : std::vector<std::array<std::string, 3>>{
           {"3 bonds", "4 bonds", "crank:35: section Bonds has 3 lines"},
           {"2 1 0 0", "1 1 0 0", "crank:18: atom 1 stands twice"},
           {"3 3 3 4", "3 3 3 5", "crank:33: .*atom ID"},
           {"3 3 3 4", "3 4 3 4", "bond type 4, but the box has 3"},
           {"4 2\n", "4 tail\n", "crank:13: no atom type has the label 'tail'"},
           {"4 2\n", "4 5\n", "atom type 5 becomes 5, but the box has 3"},
           {"Coords", "Coord", "crank:15: .*'Coords'"},
           {"2 angles", "2 angle types", "crank:5: .*no header line"}}) {
    space.write("crank",
                std::string(crank_template).replace(crank_template.find(right), right.size(), wrong));
    const Outcome outcome = space.attempt(deck, 2);
    CAPTURE(outcome.output);
    CHECK(outcome.status == 1);
    CHECK(matches(outcome.output, "ERROR: .*" + message));
  }
  std::mt19937 random(5);
  for (int round = 0; round < 25; ++round) {
    std::string damaged = crank_template;
    damaged[random() % damaged.size()] = std::string_view("09-.e# \nx")[random() % 9];
    space.write("crank", round % 5 == 0 ? damaged.substr(0, random() % damaged.size()) : damaged);
    const Outcome outcome = space.attempt(deck);
    CAPTURE(damaged, outcome.output);
    CHECK((outcome.status == 0 || (outcome.status == 1 && matches(outcome.output, "ERROR: in.deck:[56]: "))));
  }
}

TEST_CASE("read_data adds a file with new IDs, types and places") {
  const Workspace space;
  space.write("crank", crank_template);
  space.run(crank_box +
            "molecule m crank\ncreate_atoms 0 single 10 10 10 mol m 1 rotate 0 0 0 1\nvelocity all set 1 2 "
            "3\nmass 2 4\n" +
            crank_springs +
            "bond_coeff 3 7 2\nwrite_data one.data\nlabelmap atom 1 A 2 B 3 C\nwrite_data named.data types "
            "labels\n");
  const std::string first =
      "atom_style full\nbond_style harmonic\nangle_style harmonic\nread_data one.data extra/atom/types 3 "
      "extra/bond/types 3\n";
  const std::string deck = first +
                           "read_data one.data add append offset 3 3 0 0 0 shift 15 0 0 group "
                           "second\nread_data one.data add 20 5\n";
  const Numbers atoms = space.atoms_after(deck, "id mol type x vz mass", 3);
  REQUIRE(atoms.size() == 12);
  CHECK(atoms[7] == std::vector<double>{8, 2, 5, 25.25, 3, 4});
  CHECK(atoms[8] == std::vector<double>{21, 6, 1, 9.25, 3, 1});
  const Outcome outcome =
      space.run(deck + "thermo_modify norm no\nrun 0" +
                    results_of({{"energy", "emol"}, {"edge", "lx"}, {"second", "count(second)"}}),
                2);
  CHECK_THAT(outcome.result("energy"), WithinRel(21, 1e-12));
  CHECK(outcome.result("edge") == 35);
  CHECK(outcome.result("second") == 4);
  CHECK(matches(space.attempt(first + "read_data one.data add merge", 2).output,
                R"(ERROR: .*one.data:\d+: there already is an atom 1)"));
  CHECK(matches(space.attempt(first + "read_data one.data add append offset 4 0 0 0 0").output,
                "ERROR: .*needs atom type 7"));
  CHECK(matches(space.attempt(first + "read_data one.data").output, "ERROR: .*'add append'"));

  CHECK(matches(space.read("named.data"), "\n4 1 B -0.5 "));
  const Outcome named = space.run(first +
                                  "labelmap atom 1 B 2 X\nread_data named.data add append\nlabelmap write "
                                  "labels\nlabelmap clear\ninclude labels" +
                                  results_of({{"first", "type[5]"},
                                              {"last", "type[8]"},
                                              {"C", "label2type(atom,C)"},
                                              {"D", "is_typelabel(atom,D)"}}));
  CHECK(std::array{named.result("first"), named.result("last"), named.result("C"), named.result("D")} ==
        std::array<double, 4>{3, 1, 4, 0});
}

TEST_CASE("delete_bonds switches links off and on, and removed bonds exclude their pairs until 'special'") {
  const Workspace space;
  space.write("crank", crank_template);
  // The bonds have the energies 1, 4 and 9, and each pair that is not excluded 1000.
  const std::string start =
      crank_box +
      "molecule m crank\ncreate_atoms 0 single 0.1 10 10 mol m 1\nbond_style harmonic\nbond_coeff * 1 0\n"
      "pair_style gauss 5\npair_coeff * * -1000 0\nspecial_bonds fene\nthermo_modify norm no\ngroup most id "
      "1:3\n";
  for (const auto& [lines, energy, bonds, angles] :
       std::vector<std::tuple<std::string, double, double, double>>{
           {"all stats", 3014, 3, 2},
           {"most multi", 3009, 3, 2},
           {"most bond 2*3 any", 3001, 3, 2},
           {"all atom 2\ndelete_bonds all bond 3 undo", 3010, 3, 2},
           {"most multi remove", 3009, 1, 1},
           {"most multi remove special", 5009, 1, 1},
           {"all bond 0*1 remove\nwrite_restart saved\nclear\nread_restart saved\nthermo_modify norm no\nset "
            "group all bond 1",
            3013, 2, 2}}) {
    const Outcome outcome =
        space.run(start + "delete_bonds " + lines + "\nrun 0" +
                      results_of({{"energy", "pe"}, {"bonds", "bonds"}, {"angles", "angles"}}),
                  2);
    CAPTURE(lines);
    CHECK_THAT(outcome.result("energy"), WithinRel(energy, 1e-12));
    CHECK(std::pair(outcome.result("bonds"), outcome.result("angles")) == std::pair(bonds, angles));
  }
}

TEST_CASE("reset_atoms renumbers atoms and molecules, and makes molecules whole") {
  const Workspace space;
  space.write("crank", crank_template);
  const std::string start =
      crank_box + "molecule m crank\ncreate_atoms 0 random 60 5 NULL mol m 1\n" + crank_springs +
      "group gone id 2 9:12\ndelete_atoms group gone\nset group all mol 99 image 3 0 -1\nrun 0\n";
  for (const std::string sort : {"no", "yes"}) {
    const std::string deck =
        start + "reset_atoms id sort " + sort + "\nreset_atoms mol all\nreset_atoms image all\n";
    const Numbers atoms = space.atoms_after(deck, "xu yu zu id mol", 3);
    CHECK(atoms == space.atoms_after(deck, "xu yu zu id mol"));
    CHECK(atoms.back()[3] == 235);
    std::map<double, Numbers> molecules;
    for (const std::vector<double>& atom : atoms) molecules[atom[4]].push_back(atom);
    REQUIRE(molecules.size() == 60);
    CHECK(molecules[0].size() == 1);
    CHECK(molecules.rbegin()->first == 59);
    for (const auto& [molecule, members] : molecules) {
      CHECK(crank_distance(members.front(), members.back()) < 3.75);
      CHECK(std::abs(members[0][0] - 10) < 12);
    }
    CHECK_THAT(space.run(deck + "run 0" + results_of({{"energy", "emol"}}), 2).result("energy"),
               WithinAbs(0, 1e-18));
  }
}

}  // namespace
}  // namespace mote::test
