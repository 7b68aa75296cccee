// Local values, clusters, order parameters and the long correlator, against answers that are known otherwise.
#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

/// The rows of a frame of dump local, with all their digits.
Numbers local_rows(const Workspace& space, const std::string& deck, const std::string& columns,
                   int ranks = 1) {
  space.run(fmt::format("{}\nwrite_dump all local rows.txt {} modify header no format float %.17g\n", deck,
                        columns),
            ranks);
  return numbers_in(space.read("rows.txt"));
}

TEST_CASE("local computes measure links of known shapes across periodic faces") {
  // Each molecule is a right-angled zigzag along z, twisted by its own angle. The last one is straight.
  const std::vector<double> twists{0, 30, -30, 90, 179.9999, -120, 180};
  std::string atoms;
  std::array<std::string, 3> links;
  for (std::size_t k = 0; k <= twists.size(); ++k) {
    const bool is_straight = k == twists.size();
    const double phi = is_straight ? 0 : twists[k] * std::numbers::pi / 180;
    const Numbers places = is_straight ? Numbers{{0, 0, -2}, {0, 0, 0}, {0, 0, 1}, {0, 0, 2}}
                                       : Numbers{{2, 0, 0}, {0, 0, 0}, {0, 0, 1}, {cos(phi), sin(phi), 1}};
    const std::size_t a = 4 * k + 1;
    for (std::size_t n = 0; n < 4; ++n) {
      atoms +=
          fmt::format("{} 1 1 {} {} {}\n", a + n, places[n][0] + 8.5, places[n][1] + k, places[n][2] + 8.5);
    }
    links[0] += fmt::format("{} 1 {} {}\n", k + 1, a, a + 1);
    links[1] += fmt::format("{} 1 {} {} {}\n", k + 1, a, a + 1, a + 2);
    links[2] += fmt::format("{} 1 {} {} {} {}\n", k + 1, a, a + 1, a + 2, a + 3);
  }
  const Workspace space;
  space.write(
      "shapes.data",
      fmt::format(
          "shapes\n\n32 atoms\n8 bonds\n8 angles\n8 dihedrals\n8 impropers\n1 atom types\n"
          "1 bond types\n1 angle types\n1 dihedral types\n1 improper types\n0 9 xlo xhi\n0 9 ylo yhi\n"
          "0 9 zlo zhi\n\nAtoms\n\n{0}\nBonds\n\n{1}\nAngles\n\n{2}\nDihedrals\n\n{3}\nImpropers\n\n{3}",
          atoms, links[0], links[1], links[2]));
  const std::string deck =
      "units real\natom_style molecular\nread_data shapes.data\nmass 1 3\nbond_style harmonic\nbond_coeff 1 "
      "5 1.5\n"
      "angle_style cosine\nangle_coeff 1 7\ngroup first id 1:32:4\nvelocity first set 0.02 0.01 0\n"
      "variable x equal 0\nvariable sine equal sin(v_x)\nvariable twice equal 2*v_sine+atoms\n"
      "compute b all bond/local dist dx engpot force fx velvib omega engvib engrot engtrans\n"
      "compute a all angle/local theta eng\ncompute d all dihedral/local phi v_twice set phi x\n"
      "compute i all improper/local chi\n";

  const double half_mass = 1.5 * 48.88821291 * 48.88821291;
  const std::vector<double> bond{
      2, 2, 1.25, -5, -5, 0.02, 0.005, half_mass * 2e-4, half_mass * 5e-5, half_mass * 2.5e-4};
  const Numbers bonds = local_rows(space, deck, "c_b[*]", 3);
  const Numbers angles = local_rows(space, deck, "c_a[*]");
  const Numbers torsions = local_rows(space, deck, "c_d[*] c_i", 2);
  REQUIRE(torsions.size() == 8);
  for (std::size_t k = 0; k < twists.size(); ++k) {
    CAPTURE(k);
    CHECK_THAT(bonds.at(k), Catch::Matchers::Approx(bond).epsilon(1e-12));
    CHECK_THAT(angles.at(k), Catch::Matchers::Approx(std::vector<double>{90, 7}).epsilon(1e-12));
    CHECK_THAT(std::remainder(torsions[k][0] - twists[k], 360), WithinAbs(0, 1e-11));
    CHECK_THAT(torsions[k][1], WithinAbs(32 + 2 * sin(twists[k] * std::numbers::pi / 180), 1e-12));
    CHECK_THAT(torsions[k][2], WithinAbs(std::abs(twists[k]), 1e-11));
  }
  CHECK(angles.at(7) == std::vector<double>{180, 0});
  CHECK(torsions[7] == std::vector<double>{0, 32, 0});
}

TEST_CASE("the energies of single bonds, angles and pairs add up to the system's") {
  const std::string sums =
      "compute p all pair/local eng\ncompute pairs all reduce sum c_p inputs local\ncompute whole all "
      "group/group all\n"
      "thermo_modify norm no\n" +
      results_of({{"rows", "c_pairs/epair"}, {"groups", "c_whole/epair"}});
  const std::string chains =
      "fix q all property/atom q\ninclude melt10.inc\nset type 1 charge 0.5\nset type 2 charge -0.5\n";
  const std::string small_box =
      "units si\nlattice fcc 5.5e-10\nregion box block 0 2 0 1 0 1\ncreate_box 1 box\ncreate_atoms 1 "
      "box\nmass 1 6.6e-26\n"
      "pair_style lj/cut 12e-10\npair_coeff 1 1 1.65e-21 3.4e-10\n";
  for (const std::string& deck : {small_box, chains + "special_bonds lj 0 0.3 1 coul 0.2 0 0.5\npair_style "
                                                      "lj/cut/coul/cut 1.2 2\npair_coeff * * 1 1\n"}) {
    const Outcome outcome = run_deck(deck + sums, 2);
    CHECK_THAT(outcome.result("rows"), WithinAbs(1, 1e-9));
    CHECK_THAT(outcome.result("groups"), WithinAbs(1, 1e-9));
  }

  // An Ewald sum takes something off the pairs that special_bonds removes. This many atoms need several
  // batches.
  const Outcome outcome = run_deck(
      chains +
      "replicate 2 2 2\n"
      "angle_coeff 1 1.5\npair_style coul/long 2\npair_coeff * *\nkspace_style pppm 1e-2\nthermo_modify norm "
      "no\n"
      "compute b all bond/local engpot\ncompute a all angle/local eng\ncompute p all pair/local eng\n"
      "compute sums all reduce sum c_b c_a c_p\ncompute own all pair coul/long\n" +
      results_of({{"bonds", "c_sums[1]/ebond"},
                  {"angles", "c_sums[2]/eangle"},
                  {"rows", "c_sums[3]/ecoul"},
                  {"style", "c_own/ecoul"}}));
  for (const char* name : {"bonds", "angles", "rows", "style"})
    CHECK_THAT(outcome.result(name), WithinAbs(1, 1e-9));
}

TEST_CASE("pairs are listed up to the cutoff of their types, with the skin, or by their radii") {
  const std::string deck =
      "atom_style sphere\nregion box block 0 20 0 9 0 9\ncreate_box 2 box\ncreate_atoms 1 single 19.5 1 1\n"
      "create_atoms 1 single 1 1 1\ncreate_atoms 2 single 2.2 1 1\ncreate_atoms 2 single 4 1 1\nset atom 3 "
      "diameter 2.2\n"
      "neighbor 0.3 bin\npair_style lj/cut 2\npair_coeff * * 1 1\npair_coeff 1 2 1 1 1.1\n";
  const Workspace space;
  const auto pairs = [&](const std::string& lines) { return local_rows(space, deck + lines, "c_p[*]", 2); };
  CHECK(pairs("compute p all property/local patom1 patom2") == Numbers{{1, 2}, {3, 4}});
  CHECK(pairs("compute p all property/local natom1 natom2") == Numbers{{1, 2}, {2, 3}, {3, 4}});
  CHECK(pairs("compute p all property/local patom1 ptype2 cutoff radius") == Numbers{{2, 2}});
  CHECK(pairs("pair_style zero 1.6\npair_coeff * *\ncompute p all property/local patom1 patom2") ==
        Numbers{{1, 2}, {2, 3}});
  CHECK(pairs("group none empty\ncompute p none pair/local dist eng").empty());
}

TEST_CASE("dump local writes the same file on any ranks, in the order of the IDs") {
  const std::string deck =
      "include melt10.inc\nfix move all nve\ncompute who all property/local aatom1 aatom2 aatom3\n"
      "compute a all angle/local theta\ncompute two all property/local patom1 patom2\ncompute p all "
      "pair/local fx\n"
      "dump a all local 10 a.txt c_who[*] index c_a\ndump_modify a label ANGLES format float %.17g\n"
      "dump p all local 10 p.txt index c_two[*] c_p\ndump_modify p sort -4 header no format float %.17g "
      "delay 20\nrun 20\n";
  const Workspace one;
  const Workspace three;
  one.run(deck);
  three.run(deck, 3);
  const bool are_same = one.read("a.txt") == three.read("a.txt") && one.read("p.txt") == three.read("p.txt");
  CHECK(are_same);
  CHECK(matches(one.read("a.txt").substr(0, 400),
                R"(^ITEM: TIMESTEP\n0\nITEM: NUMBER OF ANGLES\n640\nITEM: BOX BOUNDS pp pp pp\n.*\n.*\n.*\n)"
                R"(ITEM: ANGLES c_who\[1\] c_who\[2\] c_who\[3\] index c_a\n1 2 3 1 .*\n2 3 4 2 )"));

  Numbers pairs = numbers_in(three.read("p.txt"));
  REQUIRE(pairs.size() > 1000);
  CHECK(std::ranges::is_sorted(pairs, std::greater(), [](const auto& row) { return row[3]; }));
  std::ranges::sort(pairs);
  CHECK(pairs.back()[0] == pairs.size());
  CHECK(std::ranges::is_sorted(pairs, {}, [](const auto& row) { return std::pair(row[1], row[2]); }));
}

TEST_CASE("clusters of random points near percolation are those of a search through all pairs") {
  const Numbers atoms = Workspace().atoms_after(
      "region box block 0 12 0 6 0 6\ncreate_box 1 box\ncreate_atoms 1 random 400 7 NULL\ncompute c all "
      "cluster/atom 0.88\n"
      "compute n all coord/atom cutoff 0.88\n",
      "x y z c_c c_n", 3);
  REQUIRE(atoms.size() == 400);
  std::vector<double> labels(atoms.size());
  std::vector<double> neighbors(atoms.size());
  std::iota(labels.begin(), labels.end(), 1);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const auto apart = [&](int axis) {
        return std::remainder(atoms[i][axis] - atoms[j][axis], axis == 0 ? 12 : 6);
      };
      if (std::hypot(apart(0), apart(1), apart(2)) >= 0.88) continue;
      ++neighbors[i];
      ++neighbors[j];
      const auto [low, high] = std::minmax({labels[i], labels[j]});
      std::ranges::replace(labels, high, low);
    }
  }
  CHECK(std::ranges::equal(atoms, labels, {}, [](const auto& atom) { return atom[3]; }));
  CHECK(std::ranges::equal(atoms, neighbors, {}, [](const auto& atom) { return atom[4]; }));
}

TEST_CASE("long chains with shuffled IDs, whose every bond may join two ranks, are one fragment each") {
  constexpr int length = 3000;
  std::vector<int> ids(2 * length);
  std::iota(ids.begin(), ids.end(), 1);
  std::mt19937 random(5);
  std::ranges::shuffle(ids, random);
  std::string atoms;
  std::string bonds;
  for (int k = 0; k < 2 * length; ++k) {
    atoms += fmt::format("{} {} 1 {} 1 1\n", ids[k], 1 + k / length, 0.5 + 3 * (k % 3));
    if (k % length > 0) bonds += fmt::format("{} 1 {} {}\n", k, ids[k - 1], ids[k]);
  }
  const Workspace space;
  space.write("chains.data", fmt::format("chains\n\n{} atoms\n{} bonds\n1 atom types\n1 bond types\n0 9 xlo "
                                         "xhi\n0 2 ylo yhi\n0 2 zlo zhi\n\n"
                                         "Atoms\n\n{}\nBonds\n\n{}",
                                         2 * length, 2 * length - 2, atoms, bonds));
  const Numbers found = space.atoms_after(
      "atom_style bond\nread_data chains.data\ncompute f all fragment/atom\n", "mol c_f", 3);
  const std::array lowest{*std::min_element(ids.begin(), ids.begin() + length),
                          *std::min_element(ids.begin() + length, ids.end())};
  CHECK(std::ranges::count_if(found, [&](const auto& atom) { return atom[1] == lowest.at(atom[0] == 2); }) ==
        2 * length);
}

TEST_CASE("order parameters of crystals have their published values") {
  // Q4, Q6, and the normalised W4 and W6, from Steinhardt, Nelson and Ronchetti (1983).
  const auto [lattice, neighbors, expected] = GENERATE(
      table<std::string, int, std::vector<double>>({{"fcc 1", 12, {0.19094, 0.57452, -0.159317, -0.013161}},
                                                    {"hcp 1", 12, {0.09722, 0.48476, 0.134097, -0.012442}},
                                                    {"bcc 1", 14, {0.03637, 0.51069, 0.159317, 0.013161}},
                                                    {"sc 1", 6, {0.76376, 0.35355, 0.159317, 0.013161}}}));
  const Numbers atoms = Workspace().atoms_after(
      fmt::format(
          "lattice {} origin 0.01 0.01 0.01\nregion box block 0 3 0 2 0 1\ncreate_box 1 box\ncreate_atoms 1 "
          "box\n"
          "compute q all orientorder/atom degrees 2 4 6 nnn {} cutoff 1.35 wl/hat yes wl yes components 6\n"
          "compute alike all coord/atom orientorder q 0.5\n",
          lattice, neighbors),
      "c_q[1*2] c_q[5*6] c_alike c_q[3]", 2);
  CAPTURE(lattice);
  REQUIRE(!atoms.empty());
  for (const std::vector<double>& atom : atoms) {
    for (int k = 0; k < 4; ++k) CHECK_THAT(atom[k], WithinAbs(expected[k], k < 2 ? 5e-6 : 5e-7));
    CHECK(atom[4] == neighbors);
    const double length = atom[0] * std::sqrt(9 / (4 * std::numbers::pi));
    CHECK_THAT(atom[5], WithinRel(expected[2] * std::pow(length, 3), 5e-6));
  }
}

TEST_CASE("the hexatic order of a triangular lattice turns with it") {
  const Numbers atoms = Workspace().atoms_after(
      "dimension 2\nlattice hex 1\nregion box block -9 9 -6 6 -0.5 0.5\nregion disc sphere 0 0 0 "
      "1.1\ncreate_box 1 box\n"
      "create_atoms 1 region disc\ndisplace_atoms all rotate 0 0 0 0 0 1 10\ncompute six all hexorder/atom "
      "cutoff 1.2\n"
      "compute four all hexorder/atom degree 4 nnn NULL cutoff 1.2\n",
      "c_six[*] c_four[*]");
  REQUIRE(atoms.size() == 7);
  // The atoms of the rim have too few neighbours.
  const auto modulus = [](const auto& atom) { return std::hypot(atom[0], atom[1]); };
  CHECK(std::ranges::count(atoms, 0, modulus) == 6);
  CHECK_THAT(std::ranges::max(atoms, {}, modulus),
             Catch::Matchers::Approx(std::vector{0.5, std::sqrt(0.75), 0.0, 0.0}).epsilon(0).margin(1e-12));
}

TEST_CASE("the long correlator gives the correlations of block means") {
  constexpr int samples = 201;
  const Workspace space;
  space.run(
      "region box block 0 1 0 1 0 1\ncreate_box 1 box\nmass 1 1\ntimestep 0.25\nvariable a equal "
      "sin(0.01*step)\n"
      "variable b equal cos(step)+step/400\n"
      "fix c all ave/correlate/long 2 100 v_a v_b type upper nlen 6 ncount 3 file c.txt overwrite\nrun "
      "151\nrun 400 upto",
      2);
  Numbers expected;
  for (int block = 1; block <= 27; block *= 3) {
    Numbers means(samples / block, {0.0, 0.0});
    for (int k = 0; k < samples / block * block; ++k) {
      means[k / block][0] += sin(0.02 * k) / block;
      means[k / block][1] += (cos(2 * k) + k / 200.0) / block;
    }
    for (int delay = block == 1 ? 0 : 2; delay < 6; ++delay) {
      const int count = samples / block - delay;
      double sum = 0;
      for (int k = 0; k < count; ++k) sum += means[k][0] * means[k + delay][1];
      expected.push_back({0.5 * delay * block, sum / count});
    }
  }
  const Numbers rows = numbers_in(space.read("c.txt"));
  REQUIRE(rows.size() == expected.size());
  for (std::size_t k = 0; k < rows.size(); ++k)
    CHECK_THAT(rows[k], Catch::Matchers::Approx(expected[k]).epsilon(5e-6));
}

TEST_CASE("per-atom values in a restart file only go to a fix that takes the same") {
  const Workspace space;
  const std::string fixes = "fix start all store/state 0 {0}\nfix mean all ave/atom 1 2 2 {0}\n";
  const Numbers before = space.atoms_after("include liquid.inc\n" + fmt::format(fmt::runtime(fixes), "vx") +
                                               "fix move all nve\nrun 4\nwrite_restart state\n",
                                           "f_start f_mean vy");
  const auto after = [&](const std::string& value) {
    return space.atoms_after("read_restart state\n" + fmt::format(fmt::runtime(fixes), value),
                             "f_start f_mean vy", 2);
  };
  const bool continues = after("vx") == before;
  CHECK(continues);
  CHECK(
      std::ranges::all_of(after("vy"), [](const auto& atom) { return atom[0] == atom[2] && atom[1] == 0; }));
}

TEST_CASE("mistakes in analyses get their messages on several ranks") {
  const std::string bonds = "compute b all bond/local dist engpot\n";
  const std::string overlap = "create_atoms 1 single 1 1 1\ncreate_atoms 1 single 1 1 1\n";
  const auto [deck, message] = GENERATE_COPY(table<std::string, std::string>(
      {{"compute b all bond/local dst", "no value 'dst'; did you mean 'dist'"},
       {"compute d all dihedral/local phi", "needs dihedrals, and atom_style angle has none"},
       {"compute b all bond/local v_a", "give both or neither"},
       {"compute p all property/local batom1 atype", "belong to different rows"},
       {"compute p all pair/local dist cutoff radius", "needs atoms with a radius"},
       {bonds + "compute r all reduce sum c_b[3]", "2 columns of local values"},
       {bonds + "compute r all reduce sum c_b[1] vx", "vx has no local values"},
       {bonds + "thermo_style custom c_b", "has local values c_b.column., for compute reduce"},
       {bonds + "bond_style none\nrun 0", "no bond style yet"},
       {bonds + "dump d all local 1 d c_b[1]\nuncompute b\nrun 0", "no compute 'b'"},
       {bonds + "dump d all local 1 d c_b[1]\ndump_modify d thresh x > 0", "does not apply"},
       {bonds + "compute a all angle/local theta\nwrite_dump all local d c_a c_b[1]",
        "belong to different things"},
       {"variable d equal 0\nvariable a equal ln(v_d-0.95)\ncompute b all bond/local v_a set dist d\n"
        "write_dump all local d c_b",
        "compute b has no finite value in a row of atom"},
       {"variable d equal 0\nvariable a equal c_r*v_d\ncompute b all bond/local v_a set dist d\n"
        "compute r all reduce sum c_b\nprint $(c_r)",
        "depends on itself"},
       {overlap + "compute g all group/group all\nprint $(c_g)", "not finite; look for atoms"},
       {"compute g all group/group all kspace yes\nprint $(c_g)", "use 'kspace no'"},
       {"compute p all pair morse\nrun 0", "has no part morse"},
       {"compute q all orientorder/atom degrees 3 4 6", "followed by 2 degrees"},
       {"compute q all orientorder/atom\ncompute n all coord/atom orientorder q 0.5", "has no components"},
       {"compute c all chunk/atom molecule\ncompute p all property/chunk c id", "compress yes"},
       {"fix c all ave/correlate/long 1 10 c_thermo_pe nlen 15", "multiple of ncount"}}));
  const Outcome outcome = Workspace().attempt("include melt10.inc\n" + deck, 2);
  CAPTURE(deck, outcome.output);
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, "ERROR: .*" + message));
}

}  // namespace
}  // namespace mote::test
