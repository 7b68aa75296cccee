#include <cmath>
#include <numbers>
#include <set>

#include "support/harness.h"

namespace mote::test {
namespace {

const std::string random_gas =
    "region box block 0 8 0 8 0 8\ncreate_box 2 box\ncreate_atoms 1 random 600 3 NULL\nmass * 1\ncompute gap "
    "all mindist\n";

TEST_CASE("random choices have their exact counts, and are the same on any rank count") {
  const Workspace space;
  const std::string deck =
      random_gas +
      "set group all type/ratio 2 0.25 4\ngroup two type 2\ndelete_atoms random count 50 yes two NULL 5\n";
  const Numbers atoms = space.atoms_after(deck, "id type x");
  CHECK(atoms.size() == 550);
  CHECK(atoms.back()[0] == 550);
  CHECK(std::ranges::count_if(atoms, [](const auto& atom) { return atom[1] == 2; }) == 100);
  const bool is_same = space.atoms_after(deck, "id type x", 3) == atoms;
  CHECK(is_same);
  CHECK_THAT(value_after(random_gas + "delete_atoms porosity box 0.3 9", "atoms"),
             WithinAbs(420, 4 * std::sqrt(600 * 0.3 * 0.7)));
}

TEST_CASE("a fix follows a region that is defined anew, and says if it is gone") {
  const std::string deck =
      random_gas +
      "region r block 0 1 INF INF INF INF\nfix push all addforce 0.5 0 0 region r\nrun 0\nregion r delete\n";
  CHECK(value_after(deck + "region r block 0 8 INF INF INF INF\nrun 0", "fcm(all,x)") == 300);
  CHECK(matches(Workspace().attempt(deck + "run 0").output, "in.deck:7: there is no region 'r'"));
}

TEST_CASE("a dynamic group follows a new formula when the next run begins") {
  const std::string deck =
      random_gas + "variable in atom id<=10\ngroup some dynamic all var in every 50\nrun 1\n";
  CHECK(value_after(deck + "variable in atom id<=30\nrun 0", "count(some)") == 30);
}

TEST_CASE("fix adapt scales the deck's value, sets global cutoffs, and takes angles in radians") {
  const std::string liquid = "include liquid.inc\nvariable two equal 2\n";
  const std::string scaled =
      liquid + "fix a all adapt 0 pair lj/cut epsilon * * v_two scale yes\nrun 0\nset atom 1 type 1\nrun 0";
  CHECK_THAT(value_after(scaled, "pe"), WithinRel(2 * value_after(liquid, "pe"), 1e-9));
  CHECK(value_after(liquid + "fix a all adapt 0 pair lj/cut cutoff * * v_two\nrun 0", "pe") ==
        value_after(liquid + "pair_style lj/cut 2\nrun 0", "pe"));
  const std::string melt =
      "include melt10.inc\nangle_style harmonic\nangle_coeff 1 3 120\nvariable right equal PI/2\n";
  CHECK_THAT(value_after(melt + "fix a all adapt 0 angle harmonic theta0 1 v_right\nrun 0", "eangle"),
             WithinRel(value_after(melt + "angle_coeff 1 3 90", "eangle"), 1e-9));
}

TEST_CASE("ave/time writes YAML to a file of that name") {
  const Workspace space;
  space.run(random_gas +
            "variable s equal step/4\nvariable v vector [1.5,2]\nfix a all ave/time 1 1 1 v_s file "
            "a.yaml\nfix b all ave/time 2 1 2 v_v mode vector file b.yml\nrun 1");
  CHECK(space.read("a.yaml").ends_with(
      "v_s\n---\nkeywords: ['Step', 'v_s', ]\ndata:\n  - [0, 0, ]\n  - [1, 0.25, ]\n"));
  CHECK(space.read("b.yml").ends_with("---\nkeywords: ['v_v', ]\ndata:\n  0:\n  - [1.5, ]\n  - [2, ]\n"));
}

TEST_CASE("mindist is the least distance of all pairs, and overlap deletion raises it") {
  const Numbers x = Workspace().atoms_after(random_gas, "x y z");
  double least = HUGE_VAL;
  std::set<std::size_t> crowded;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const auto along = [&](int axis) { return std::remainder(x[i][axis] - x[j][axis], 8); };
      const double distance = std::hypot(along(0), along(1), along(2));
      least = std::min(least, distance);
      if (distance < 0.7) crowded.insert(j);
    }
  }
  CHECK_THAT(value_after(random_gas, "c_gap", 3), WithinAbs(least, 1e-12));
  CHECK(value_after(random_gas + "delete_atoms overlap 0.7 all all", "c_gap", 3) >= 0.7);
  CHECK(value_after(random_gas + "delete_atoms overlap 0.7 all all", "600-atoms", 2) ==
        static_cast<double>(crowded.size()));
  CHECK_THAT(value_after(random_gas + "group two id 1 2\ncompute far two mindist", "c_far", 2),
             WithinAbs(std::hypot(std::remainder(x[0][0] - x[1][0], 8), std::remainder(x[0][1] - x[1][1], 8),
                                  std::remainder(x[0][2] - x[1][2], 8)),
                       1e-12));
}

TEST_CASE("deleted atoms take their bonds and angles with them") {
  const std::string deck = "include melt10.inc\ngroup one id 15\n";
  CHECK(value_after(deck + "delete_atoms group one\nrun 0", "1000*bonds+angles", 3) == 1000 * 718 + 637);
  CHECK(value_after(deck + "delete_atoms group one mol yes\nrun 0", "1000*bonds+atoms", 3) ==
        1000 * 711 + 790);
  CHECK(value_after(deck + "group one include molecule", "count(one)", 3) == 10);
}

TEST_CASE("extra properties are set, follow their atoms, and survive a data file") {
  const Workspace space;
  const std::string fix = "fix more all property/atom d_start i_flag rmass mol\n";
  const std::string columns = "id d_start i_flag mass mol";
  const Numbers before = space.atoms_after("include liquid.inc\n" + fix +
                                               "variable x atom x+0.5\nvariable m atom 1+id/1000\nset group "
                                               "all d_start v_x i_flag v_x mass v_m mol 3\n",
                                           columns);
  CHECK(before[1][2] == std::floor(before[1][1]));
  CHECK(before[1][3] == 1.002);
  space.run(space.read("in.deck") + "fix move all nve\nrun 200\nwrite_data a.data.gz nocoeff", 3);
  const bool is_same =
      space.atoms_after(fix + "read_data a.data.gz fix more NULL more", columns, 2) == before;
  CHECK(is_same);
}

TEST_CASE("per-atom energies are there on demand, though finding them moves atoms between ranks") {
  const Workspace space;
  const std::string deck =
      "include liquid.inc\ndisplace_atoms all random 0.05 0.05 0.05 1\ncompute pe all pe/atom\nvariable both "
      "atom id+c_pe\n";
  const Numbers after_run = space.atoms_after(deck + "run 0", "id c_pe v_both");
  for (const Numbers& atoms :
       {space.atoms_after(deck, "id c_pe v_both", 3),
        space.atoms_after(deck + "fix d all property/atom d_e\nset atom * d_e v_both", "id c_pe d_e", 3)}) {
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      REQUIRE_THAT(atoms[i][1], WithinAbs(after_run[i][1], 1e-8));
      REQUIRE_THAT(atoms[i][2], WithinAbs(after_run[i][2], 1e-8));
    }
  }
}

TEST_CASE("Rouse modes pick out the cosines that a chain is made of") {
  const std::string deck =
      "atom_style bond\nregion box block -9 9 -9 9 -9 9\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 random "
      "24 1 NULL\n"
      "variable chain atom 1+id%2\nvariable phase atom PI*(ceil(id/2)-0.5)/12\nvariable x atom "
      "1+3*mol*cos(v_phase)\nvariable y atom 2*cos(3*v_phase)\n"
      "set group all mol v_chain x v_x y v_y z 0\ncompute chains all chunk/atom molecule\ncompute modes all "
      "rouse 3 chains\n"
      "fix out all ave/time 1 1 1 c_modes[*] mode vector file modes.txt format ' %.12f'\nrun 0";
  const Workspace space;
  space.run(deck, 3);
  const Numbers rows = numbers_in(space.read("modes.txt"));
  CHECK(rows[1] == std::vector<double>{1, 1.5, 0, 0, 0, 0, 0, 0, 1, 0});
  CHECK(rows[2] == std::vector<double>{2, 3, 0, 0, 0, 0, 0, 0, 1, 0});
}

TEST_CASE("the pair distribution of an ideal gas is 1, in two dimensions as in three") {
  for (const int dimension : {2, 3}) {
    const std::string deck = fmt::format(
        "dimension {}\nregion box block 0 20 0 20 -10 10\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 random "
        "3000 2 NULL\ncompute g all rdf 2 cutoff 3\n",
        dimension);
    const double share = std::numbers::pi * (dimension == 2 ? (9 - 2.25) / 400 : 4 * (27 - 3.375) / 3 / 8000);
    CHECK_THAT(value_after(deck, "c_g[2][2]", 2), WithinAbs(1, 4 / std::sqrt(3000.0 * 2999 / 2 * share)));
  }
}

TEST_CASE("a biased bath heats what is thermal, and leaves the flow alone") {
  const std::string deck =
      "include gas.inc\nvelocity all set 2.5 0 0 units box\nfix move all nve\nfix bath all langevin 1.7 1.7 "
      "0.1 3\n";
  const Outcome partial = run_deck(deck +
                                       "compute t all temp/partial 0 1 1\nfix_modify bath temp t\nrun "
                                       "200\nprint \"RESULT T $(c_t)\"\nprint \"RESULT vx $(vx[5])\"",
                                   2);
  CHECK_THAT(partial.result("T"), WithinRel(1.7, 4 * std::sqrt(2 / 16'000.0)));
  CHECK(partial.result("vx") == 2.5);

  const Outcome moving = run_deck(deck +
                                  "compute t all temp/com\nfix_modify bath temp t\nrun 200\nprint \"RESULT T "
                                  "$(c_t)\"\nprint \"RESULT vx $(vcm(all,x))\"");
  CHECK_THAT(moving.result("T"), WithinRel(1.7, 4 * std::sqrt(2 / 24'000.0)));
  CHECK_THAT(moving.result("vx"), WithinAbs(2.5, 4 * std::sqrt(2 * 1.7 / 2 * (1 / 0.1) /
                                                               8000)));  // only the noise moves the centre
}

TEST_CASE("a gas under gravity on a reflecting floor has the barometric height") {
  const std::string deck =
      "boundary p p f\nregion box block 0 9 0 9 0 60\nregion low block 0 9 0 9 0 3\ncreate_box 1 "
      "box\ncreate_atoms 1 random 4000 1 low\nmass 1 2.5\n"
      "fix move all nve\nfix bath all langevin 1.5 1.5 0.7 2\nfix fall all gravity 0.8 vector 0 0 -1\nfix "
      "floor all wall/reflect zlo EDGE\ntimestep 0.01\nrun 4000";
  CHECK_THAT(value_after(deck, "xcm(all,z)"), WithinRel(1.5 / (2.5 * 0.8), 4 / std::sqrt(4000.0)));
}

}  // namespace
}  // namespace mote::test
