// Data files in the forms that other programs write, and that LAMMPS reads.
#include <random>

#include "io/data_parser.h"
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string cube_of_five = "0 5 xlo xhi\n0 5 ylo yhi\n0 5 zlo zhi\n";

std::string two_beads(const std::string& box, const std::string& atoms = "\n1 1 1 1 1 1\n2 1 1 2 2 2\n") {
  return "Two beads\n\n2 atoms\n1 atom types\n" + box + "\nMasses\n\n1 1.0\n\nAtoms\n" + atoms;
}

Outcome after_reading(const std::string& data, const std::string& rest = "", const std::string& before = "") {
  const Workspace space;
  space.write("a.data", data);
  return space.attempt(before + "atom_style bond\nread_data a.data\n" + rest, 2);
}

TEST_CASE("data files: a box may be given by its edges") {
  const Outcome outcome = after_reading(
      two_beads("10.0 0.0 0.0 avec\n0.0 8.0 0.0 bvec\n0.0 6e-16 12.5 cvec\n-5.0 -4.0 0.5 abc origin\n"),
      results_of({{"volume", "vol"}, {"xlo", "xlo"}, {"zhi", "zhi"}, {"y", "y[2]"}}));
  CAPTURE(outcome.output);
  CHECK(outcome.result("volume") == 1000);
  CHECK(outcome.result("xlo") == -5);
  CHECK(outcome.result("zhi") == 13);
  CHECK(outcome.result("y") == 2);
  CHECK_FALSE(matches(outcome.output, "WARNING"));
}

TEST_CASE("data files: atoms and velocities turn with a box whose edges are not along the axes") {
  const Workspace space;
  space.write("a.data",
              "Turned\n\n1 atoms\n1 atom types\n3 4 0 avec\n-8 6 0 bvec\n0 0 7 cvec\n1 1 1 abc origin\n\n"
              "Atoms\n\n1 1 0.6 3.8 2\n\nVelocities\n\n1 3 4 1\n");
  const Numbers atoms = space.atoms_after("read_data a.data", "x y z vx vy vz xs ys");
  const std::vector<double> expected{3, 3, 2, 5, 0, 1, 0.4, 0.2};
  for (std::size_t k = 0; k < expected.size(); ++k) CHECK_THAT(atoms[0][k], WithinAbs(expected[k], 1e-14));
}

TEST_CASE("data files: tilts from rounding are left out, and real ones refused") {
  const auto output_with = [](const std::string& box) {
    return after_reading(two_beads(box), "print $(vol)").output;
  };
  CHECK(matches(output_with(cube_of_five + "3.06e-16 -1e-16 0 xy xz yz\n"), "2 atoms\n125\n"));
  CHECK(matches(output_with(cube_of_five + "-2.2e-7 0 0 xy xz yz\n"),
                "WARNING: a.data:8: .*rounding[^]*\n125\n"));
  CHECK(
      matches(output_with(cube_of_five + "0 0 1e-5 xy xz yz\n"), "ERROR: in.deck:2: a.data:8: .*no tilted"));
  CHECK(matches(output_with("5 0 0 avec\n1 5 0 bvec\n0 0 5 cvec\n"),
                "ERROR: in.deck:2: a.data:7: .*no tilted"));
  CHECK(matches(output_with("5 0 0 bvec\n0 5 0 avec\n0 0 5 cvec\n"),
                "ERROR: in.deck:2: a.data:7: .*right-handed"));
  CHECK(matches(output_with(cube_of_five + "5 0 0 avec\n"), "ERROR: in.deck:2: a.data:8: .*keep one"));
}

TEST_CASE("data files: the line after a title is skipped, unless the section needs it") {
  const auto output_with = [](const std::string& atoms) {
    return after_reading(two_beads(cube_of_five, atoms), "print \"$(count(all)) $(xcm(all,x))\"").output;
  };
  const std::string beads = "1 1 1 1 1 1\n2 1 1 2 2 2\n";
  CHECK(matches(output_with("id mol type x y z\n" + beads), "2 atoms\n2 1.5\n"));
  CHECK(matches(output_with("-----\n" + beads), "2 atoms\n2 1.5\n"));
  CHECK(matches(output_with(beads), "2 atoms\n2 1.5\n"));
  CHECK(matches(output_with("3 1 1 4 4 4\n" + beads), "WARNING: a.data:14: .*skipped[^]*\n2 1.5\n"));
  CHECK(matches(output_with("id mol type x y z\n1 1 1 1 1 1\n"),
                "ERROR: .*a.data:13: section Atoms has 1 lines"));
}

TEST_CASE("data files: only the last line may belong to no section") {
  const std::string data = two_beads(cube_of_five);
  CHECK(matches(after_reading(data + "END\n\n").output, "WARNING: a.data:17: .*skipped\n  2 atoms"));
  CHECK(matches(after_reading(data + "\x1a").output, "WARNING: a.data:17: .*skipped\n  2 atoms"));
  CHECK(matches(after_reading(data + "END\n1 1\n").output, "ERROR: .*a.data:17: mote has no section 'END'"));
}

TEST_CASE("data files: a negative molecule ID is kept, and belongs to no chunk") {
  const Workspace space;
  space.write("a.data", two_beads(cube_of_five, "\n1 -1 1 1 1 1\n2 1 1 2 2 2\n"));
  const std::string deck =
      "atom_style bond\nread_data a.data\nreplicate 2 1 1\nwrite_data b.data\nclear\n"
      "atom_style bond\nread_data b.data\nwrite_restart b.restart\nclear\nread_restart b.restart\n"
      "group loose molecule -1\ncompute c all chunk/atom molecule\nvariable loose atom gmask(loose)\n"
      "set mol -1 x 3\nset atom 3 mol -7";
  CHECK(space.atoms_after(deck, "mol c_c v_loose x", 2) ==
        Numbers{{-1, 0, 1, 3}, {1, 1, 0, 2}, {-7, 0, 1, 3}, {2, 2, 0, 7}});
}

const std::string labelled_water =
    "(written by a builder)\n\n3 atoms\n2 bonds\n1 angles\n2 atom types\n1 bond types\n1 angle types\n" +
    cube_of_five +
    "\nAtom Type Labels\n\n1 H\n2 O#w # water\n\nBond Type Labels\n\n1 O-H\n\nAngle Type Labels\n\n1 "
    "[H-O-H]\n\n"
    "Masses\n\nO#w 16 # O\n1 1 # H\n\nBond Coeffs\n\nO-H 100 0.5\n\n"
    "Atoms # angle\n\n1 1 O#w 1 1 1\n2 1 H 2 1 1\n3 1 1 1 2 1\n\nBonds\n\n1 O-H 1 2\n2 1 1 3\n\n"
    "Angles\n\n1 [H-O-H] 2 1 3\n";

TEST_CASE("data files: type labels stand for numbers, there and in commands, and are passed on") {
  const Workspace space;
  space.write("a.data", labelled_water);
  const std::string styles = "units real\natom_style angle\nbond_style harmonic\nangle_style cosine\n";
  const Outcome outcome = space.run(
      styles + "read_data a.data\nwrite_data b.data\nwrite_data plain.data nolabelmap\nclear\n" + styles +
          "read_data b.data\nwrite_restart b.restart\nclear\nread_restart b.restart\n"
          "angle_coeff [H-O-H] 3\npair_style soft 1\npair_coeff * * 0\npair_coeff H \"O#w\" 7\nmass H 2\n"
          "labelmap atom 2 O\ncreate_atoms H single 4 4 4\ncreate_atoms H single 4 4 4.5\nset atom 5 type O\n"
          "group light type H" +
          results_of({{"mass", "mass(all)"},
                      {"light", "count(light)"},
                      {"bonds", "ebond"},
                      {"angle", "eangle"},
                      {"pair", "evdwl"}}),
      2);
  CHECK(outcome.result("mass") == 38);
  CHECK(outcome.result("light") == 3);
  CHECK_THAT(outcome.result("bonds"), WithinAbs(50, 1e-9));
  CHECK_THAT(outcome.result("angle"), WithinAbs(3, 1e-9));
  CHECK_THAT(outcome.result("pair"), WithinAbs(7, 1e-9));
  CHECK_FALSE(matches(space.read("plain.data"), "Labels"));
  CHECK(matches(space.attempt(styles + "read_data a.data\nmass He 4").output,
                "ERROR: in.deck:6: no atom type has the label 'He'"));
}

TEST_CASE("data files: a mistake in a label gets its line") {
  const auto [right, wrong, message] = GENERATE(table<std::string, std::string, std::string>({
      {"2 O#w", "2 H", "16: atom type 1 already has the label 'H'"},
      {"1 H\n", "1 2H\n", "15: '2H' cannot be a type label"},
      {"2 1 H 2", "2 1 D 2", "38: the atom type 'D' is neither"},
      {"1 O-H 1 2", "1 H 1 2", "43: the bond type 'H' is neither"},
  }));
  const Workspace space;
  space.write("a.data", std::string(labelled_water).replace(labelled_water.find(right), right.size(), wrong));
  const Outcome outcome = space.attempt("atom_style angle\nread_data a.data nocoeff", 2);
  CAPTURE(outcome.output);
  CHECK(matches(outcome.output, "ERROR: in.deck:2: a.data:" + message));
}

TEST_CASE("data files: the atoms of a 2d system are put into the plane") {
  const Outcome outcome = after_reading(
      two_beads("0 5 xlo xhi\n0 5 ylo yhi\n", "\n1 1 1 1 1 0.25\n2 1 1 2 2 -0.125\n"),
      "create_atoms 1 single 3 3 0.25\nset atom 1 z 0.25 vz 1\ndisplace_atoms all move 0.5 0 1\n"
      "print \"$(atoms) $(bound(all,zmin)) $(bound(all,zmax)) $(vz[1]) $(x[3])\"",
      "dimension 2\n");
  CAPTURE(outcome.output);
  CHECK(matches(outcome.output,
                "WARNING: a.data:15: atom 2 [^]*WARNING: in.deck:4[^]*WARNING: in.deck:5[^]*WARNING: "
                "in.deck:6[^]*\n3 0 0 0 3.5\n"));
}

/// A file for one chain, with all the freedom that the format leaves chosen at random.
std::string chain_in_any_form(std::mt19937& random, int beads) {
  const auto one_of = [&](const std::vector<std::string>& forms) { return forms[random() % forms.size()]; };
  const auto mixed = [&](std::vector<std::string> parts) {
    std::ranges::shuffle(parts, random);
    return joined(parts, "");
  };
  const auto section = [&](const std::string& title, const std::vector<std::string>& lines) {
    const std::string gap =
        lines.empty() ? "\n" : one_of({"\n", "", "id and so on\n", "# a note\n", "1 2 3\n", "===\n"});
    return one_of({"", "\n"}) + title + one_of({"\n", " # note\n"}) + gap + mixed(lines);
  };
  std::vector<std::string> header{fmt::format("{} atoms", beads),
                                  fmt::format("{} bonds", beads - 1),
                                  "2 atom types",
                                  "1 bond types",
                                  "0 dihedrals",
                                  "1 dihedral types",
                                  "2 extra bond per atom"};
  const std::vector<std::string> box =
      random() % 2 == 0
          ? std::vector<std::string>{"0 9 xlo xhi", "0 8 ylo yhi", "0 7 zlo zhi", "1e-16 0 0 xy xz yz"}
          : std::vector<std::string>{"9 0 0 avec", "0 8 0 bvec", "0 0 7 cvec", "0 0 0 abc origin"};
  header.insert(header.end(), box.begin(), box.end());
  for (std::string& line : header) line += one_of({"\n", " in all\n", " # 3 atoms\n", "\n\n"});
  std::vector<std::string> atoms;
  std::vector<std::string> bonds;
  for (int id = 1; id <= beads; ++id) {
    atoms.push_back(
        fmt::format("{0} -1 {1} {0} 2 3\n", id, id % 2 == 0 ? one_of({"2", "B'"}) : one_of({"1", "A"})));
    if (id > 1) bonds.push_back(fmt::format("{0} 1 {1} {0}\n", id, id - 1));
  }
  return "title\n" + mixed(header) + section("Atom Type Labels", {"1 A\n", "2 B'\n"}) +
         mixed({section("Atoms", atoms), section("Bonds", bonds), section("Masses", {"A 3\n", "2 4\n"}),
                section("Dihedrals", {}), section("Dihedral Coeffs", {"1 2 1 3\n"})});
}

TEST_CASE("data files: every form of a file gives the same system") {
  const Workspace space;
  std::mt19937 random(21);
  for (int trial = 0; trial < 500; ++trial) {
    const int beads = 1 + trial % 6;
    const std::string text = chain_in_any_form(random, beads);
    CAPTURE(text);
    space.write("a.data", text);
    DataParser parser(space.path("a.data"), AtomStyle::named("bond"), Box());
    DataBatch batch;
    REQUIRE_FALSE(parser.read(batch));
    REQUIRE(squared(parser.header().bounds.hi - Vec3{9, 8, 7}) == 0);
    REQUIRE(std::ssize(batch.atoms) == beads);
    REQUIRE(std::ssize(batch.links) == 2 * (beads - 1));
    for (const AtomRecord& atom : batch.atoms) {
      REQUIRE(
          (atom.x.x == static_cast<double>(atom.id) && atom.type == 2 - atom.id % 2 && atom.molecule == -1));
    }
    REQUIRE(std::ranges::count(parser.type_lines(), "1 3", &TypeLine::text) == 1);
  }
}

}  // namespace
}  // namespace mote::test
