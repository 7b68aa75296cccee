// fix move and fix recenter, and Nose-Hoover chains on rotation. decks/peer compares them with LAMMPS.
#include <numbers>

#include "support/harness.h"

namespace mote::test {
namespace {

const std::string lone_atom =
    "region box block 0 4 0 4 0 4\ncreate_box 1 box\nmass 1 2\ncreate_atoms 1 single 1 2 3\ntimestep 0.01\n";

void check_row(const std::vector<double>& row, const std::vector<double>& expected,
               double tolerance = 1e-11) {
  REQUIRE(row.size() == expected.size());
  for (std::size_t k = 0; k < row.size(); ++k) {
    CAPTURE(k);
    CHECK_THAT(row[k], WithinAbs(expected[k], tolerance));
  }
}

TEST_CASE("fix move turns unwrapped positions, orientations, spins and dipoles") {
  // A quarter turn about z, of an ellipsoid that is one box away from where it is shown.
  const Numbers atoms = Workspace().atoms_after(
      "atom_style hybrid ellipsoid dipole\n" + lone_atom +
          "set atom 1 shape 2 4 6 mass 5 dipole 3 0 1 image 1 0 0\n"
          "fix turn all move transrot 0 0 7 0.5 0 0 0 0 2 4 units box update dipole\nrun 100",
      "xu yu zu vx vy vz quatw quatk angmomz mux muy muz f_turn[1]", 2);
  const double omega = std::numbers::pi / 2;
  check_row(atoms.at(0), {-1.5, 4.5, 10, -4.5 * omega, -2 * omega, 7, std::sqrt(0.5), std::sqrt(0.5),
                          5 * omega, 0, 3, 1, 5});
}

TEST_CASE("fix move keeps its path beside another integrator, in either order, and free axes move once") {
  const std::string path =
      "variable v equal 3\nvariable d equal time^2\nfix path all move variable v_d NULL NULL NULL v_v NULL\n";
  const std::string nve = "fix move all nve\n";
  for (const std::string& fixes : {path, nve + path, path + nve}) {
    CAPTURE(fixes);
    const std::string deck = lone_atom + "fix pull all addforce 1 2 6\n" + fixes + "run 100\n";
    check_row(Workspace().atoms_after(deck, "xu yu zu vz").at(0), {2, 5, 4.5, 3});
    CHECK(matches(run_deck(deck).output, "WARNING: fix path .* and fix move .* both move atom 1") ==
          (fixes != path));
  }
}

TEST_CASE("fix move goes on through minimize and a new timestep, and new atoms set out from where they are") {
  const Numbers atoms = Workspace().atoms_after(
      lone_atom +
          "fix path all move rotate 0 0 0 0 0 1 4 units box\nrun 50\nfix pull all addforce 1 0 0\n"
          "min_style sd/capped\nminimize 0 0 9 9\ntimestep 0.02\nreset_timestep 7\nrun 25\n"
          "create_atoms 1 single 3 1 1\nrun 50",
      "xu yu");
  check_row(atoms.at(0), {-1, -2});
  check_row(atoms.at(1), {-1, 3});
}

TEST_CASE("fix move follows Newton's equations along a free axis in real units") {
  const std::string deck = "units real\n" + lone_atom + "timestep 2\nfix pull all addforce 0 0 1\n";
  const Workspace space;
  CHECK(space.atoms_after(deck + "fix path all move wiggle 1 0 NULL 9\nrun 30", "zu vz") ==
        space.atoms_after(deck + "fix move all nve\nrun 30", "zu vz"));
}

TEST_CASE("fix recenter holds the unwrapped centre, however far that is") {
  const Outcome outcome = run_deck(
      "include liquid.inc\nset group all image 500 0 -3\nvelocity all set 2 0 0 sum yes units box\nfix move "
      "all nve\n"
      "fix hold all recenter 0.25 NULL INIT units fraction\nvariable z equal $(xcm(all,z))\nrun 3\n" +
          results_of({{"x", "xcm(all,x)/lx"},
                      {"z", "xcm(all,z)-v_z"},
                      {"shift", "f_hold[1]"},
                      {"length", "f_hold"}}),
      3);
  check_row({outcome.result("x"), outcome.result("z"), outcome.result("shift"), outcome.result("length")},
            {0.25, 0, -0.01, 0.01});
}

TEST_CASE("vapour drags a slab away under fix recenter, unless the centre is periodic") {
  // The slab lies across a face, and the vapour flies through it and around the box.
  const auto spread_about_middle = [](const std::string& periodic) {
    return value_after(
        "lattice sc 1 origin 0.5 0.5 0.5\nregion box block 0 2 0 2 0 20\ncreate_box 2 box\nmass * 1\n"
        "region middle block INF INF INF INF 2 18 side out\ncreate_atoms 1 region middle\ngroup slab type 1\n"
        "create_atoms 2 box\ngroup vapour type 2\nvelocity vapour set 0 0 7\nfix move all nve\n"
        "fix hold all recenter NULL NULL 0.5 units fraction periodic " +
            periodic + "\nrun 100\nvariable square atom (z-10)^2\ncompute s slab reduce ave v_square",
        "c_s");
  };
  CHECK_THAT(spread_about_middle("yes"), WithinAbs(1.25, 1e-10));
  CHECK(spread_about_middle("no") > 10);
}

TEST_CASE("Nose-Hoover chains on rotation conserve their energy, and heat the rotation") {
  const auto [atoms, style] = GENERATE(
      table<std::string, std::string>({{"dipoles", "nvt/sphere temp 3 3 0.1"},
                                       {"ellipsoids", "npt/asphere temp 3 3 0.1 iso 2 2 1 pchain 0"}}));
  const std::string kind = style.substr(4, style.find(' ') - 4);
  const Outcome outcome = run_deck(fmt::format(
      "include {}.inc\npair_style soft 1.5\npair_coeff * * 4\nset group all {} 1 2 3\ntimestep 0.002\n"
      "fix move all {} update dipole\n{}compute spin all erotate/{}\nvariable total equal "
      "(econserve+c_spin)/atoms\n"
      "thermo_style custom step v_total c_spin\nthermo_modify norm no\nthermo 100\nrun 100",
      atoms, kind == "sphere" ? "omega" : "angmom", style,
      kind == "sphere" ? "" : "fix_modify move press thermo_press\n", kind));
  const Numbers rows = outcome.thermo();
  CHECK_THAT(rows.back()[1], WithinRel(rows.front()[1], 1e-3));
  CHECK(std::abs(rows.back()[2] / rows.front()[2] - 1) > 0.2);
  CHECK_FALSE(matches(outcome.output, "WARNING"));
}

TEST_CASE("a barostat whose pressure counts rotation draws a warning") {
  CHECK(matches(run_deck("include dipoles.inc\nfix move all nph/sphere iso 1 1 1\nrun 0").output,
                "WARNING: .*counts the energy of rotation.*fix_modify move press thermo_press"));
}

}  // namespace
}  // namespace mote::test
