// Regions that follow variables, and the walls of cones and ellipsoids.
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string open_cube = "boundary f f f\nregion box block -9 9 -9 9 -9 9\ncreate_box 1 box\nmass 1 1\n";
const std::string tilted = " rotate v_angle 1 0 2 1 2 -2 move v_shift NULL v_shift";
const std::string tilt = "variable angle equal 0.7\nvariable shift equal -0.4\n";

void require_close(const Numbers& found, const Numbers& expected, double tolerance) {
  REQUIRE(found.size() == expected.size());
  REQUIRE(found.size() > 50);
  double worst = 0;
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (std::size_t k = 0; k < found[i].size(); ++k)
      worst = std::max(worst, std::abs(found[i][k] - expected[i][k]));
  }
  CHECK(worst < tolerance);
}

TEST_CASE("create_atoms fills a region where it is now") {
  const std::string shape = GENERATE("block -1 8 0 1 -2 3", "cylinder z 1 1 2 INF INF", "cone x 0 1 0 3 -4 4",
                                     "ellipsoid 2 0 0 5 1 2", "plane 6 0 0 1 0 0");
  const std::string deck =
      open_cube + tilt + "lattice sc 27\nregion part " + shape + " units box" + tilted + '\n';
  const Outcome outcome = run_deck(deck + "create_atoms 1 region part\n" + results_of({{"made", "atoms"}}) +
                                   "delete_atoms group all\ncreate_atoms 1 box\ngroup part region part\n" +
                                   results_of({{"held", "count(part)"}}));
  CHECK(outcome.result("made") == outcome.result("held"));
  CHECK(outcome.result("made") > 500);
}

TEST_CASE("a turned wall made of parts pushes as the one shape that they form") {
  const auto [whole, first, second, side] =
      GENERATE(table<std::string, std::string, std::string, std::string>(
          {{"block -4 4 -2 2 -3 3", "block -4 3.5 -2 2 -3 3", "block 3.5 4 -2 2 -3 3", " side in"},
           {"block -4 4 -2 2 -3 3", "block -4 3.5 -2 2 -3 3", "block 3.5 4 -2 2 -3 3", " side out"},
           {"cone z 0 0 4 2 -4 4", "cone z 0 0 4 3 -4 0", "cone z 0 0 3 2 0 4", " side out"}}));
  const std::string deck = fmt::format(
      "{0}region whole {2}{1}{5}\nregion a {3}{1}\nregion b {4}{1}\nregion parts union 2 a b{5}\n"
      "create_atoms 1 random 1000 7 whole\n",
      open_cube + tilt, tilted, whole, first, second, side);
  const auto forces = [&](const std::string& wall) {
    return Workspace().atoms_after(deck + "fix walls all wall/region " + wall + " harmonic 10 1 1.5\nrun 0",
                                   "fx fy fz");
  };
  CAPTURE(whole, side);
  require_close(forces("parts"), forces("whole"), 1e-10);
}

TEST_CASE("the open end of a funnel is no wall, and its rim pushes once") {
  const Numbers atoms =
      Workspace().atoms_after(open_cube +
                                  "region mouth cone z 0 0 1 5 0 4\nregion neck cylinder z 0 0 1 -4 "
                                  "0\nregion funnel union 2 mouth neck\n"
                                  "create_atoms 1 single 1.2 0 1.2\ncreate_atoms 1 single 0.2 0 0.6\n"
                                  "fix wall all wall/region funnel harmonic 0.5 1 1.5\nrun 0",
                              "fx fz");
  const double from_slant = 1.5 * std::sqrt(0.5) - 0.5;
  CHECK_THAT(atoms.at(0)[0], WithinAbs(-from_slant, 1e-12));
  CHECK_THAT(atoms.at(0)[1], WithinAbs(from_slant, 1e-12));
  CHECK_THAT(atoms.at(1)[0], WithinAbs(-0.4, 1e-12));
  CHECK_THAT(atoms.at(1)[1], WithinAbs(0.3, 1e-12));
}

TEST_CASE("the wall of an ellipsoid pushes from the nearest point, along the normal") {
  const std::string side = GENERATE(" side in", " side out");
  const Numbers atoms = Workspace().atoms_after(
      open_cube + "region egg ellipsoid 0 0 0 6 2 3" + side +
          "\ncreate_atoms 1 random 100 7 egg\nlattice sc 0.09\ncreate_atoms 1 region egg\n"
          "fix wall all wall/region egg harmonic 0.5 1 20\nrun 0",
      "x y z fx fy fz");
  const std::array<double, 3> half{6, 2, 3};
  for (const std::vector<double>& atom : atoms) {
    const double force = std::hypot(atom[3], atom[4], atom[5]);
    const double distance = 20 - force;
    double level = 0;
    for (int k = 0; k < 3; ++k) level += std::pow((atom[k] - distance * atom[3 + k] / force) / half[k], 2);
    CHECK_THAT(level, WithinAbs(1, 1e-10));
    double nearest = HUGE_VAL;
    for (int k = 0; k < 1600; ++k) {
      const double height = (k + 0.5) / 800 - 1;
      const double ring = std::sqrt(1 - height * height);
      nearest = std::min(nearest,
                         std::hypot(atom[0] - half[0] * height, atom[1] - half[1] * ring * std::cos(2.4 * k),
                                    atom[2] - half[2] * ring * std::sin(2.4 * k)));
    }
    CHECK(distance <= nearest);
  }
}

TEST_CASE("the friction of a wall goes by the velocity of its moving surface") {
  const auto [region, expected] = GENERATE(table<std::string, std::vector<double>>(
      {{"block 2 5 INF INF INF INF move v_s v_s NULL", {3, 3, 0}},
       {"block v_two 5 INF INF INF INF", {3, 0, 0}},
       {"sphere 0 0 v_s v_two side out", {3, 0, 3}},
       {"cylinder z 0 0 2 INF INF side out rotate v_s 0 0 0 0 0 1", {0, 6, 0}}}));
  const Numbers atoms =
      Workspace().atoms_after(open_cube +
                                  "create_atoms 1 single 2.5 0 0\ntimestep 1e-6\nvariable s equal "
                                  "3*time\nvariable two equal 2+v_s\n" +
                                  "region wall " + region + "\nfix rough all wall/dpd wall 0 4 1 5\nrun 2",
                              "fx fy fz");
  CAPTURE(region);
  for (int k = 0; k < 3; ++k) CHECK_THAT(atoms.at(0)[k], WithinAbs(expected[k], 2e-4));
}

TEST_CASE("a run computes its forces anew if a wall has moved since the last") {
  const Numbers atoms = Workspace().atoms_after(
      open_cube +
          "create_atoms 1 single 0 0 1\nvariable up equal 0\nregion floor plane 0 0 0 0 0 1 move NULL NULL "
          "v_up\n"
          "fix floor all wall/region floor harmonic 1 1 2\nrun 1\nvariable up equal 0.5\nrun 0",
      "fz");
  CHECK(atoms.at(0)[0] == 3);
}

}  // namespace
}  // namespace mote::test
