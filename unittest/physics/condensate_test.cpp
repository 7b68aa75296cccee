// The accuracy of Ewald sums while charges gather in a fixed box.
#include <array>

#include "support/harness.h"

namespace mote::test {
namespace {

const std::string dilute_ions =
    "atom_style charge\nregion box block 0 24 0 24 0 24\ncreate_box 1 box\nmass 1 1\n"
    "create_atoms 1 random 400 5 NULL\nset atom 1*200 charge 1\nset atom 201*400 charge -1\n"
    "pair_style coul/long 4\npair_coeff * *\nkspace_style pppm 1e-4\n";

/// Atoms too heavy to feel their forces, which in 200 steps fly that share of the way to a point.
std::string gathering_of(const std::string& group, double share = 0.8,
                         const std::array<double, 3>& point = {11, 12, 13}) {
  return fmt::format(
      "variable vx atom {0}*({1}-x)\nvariable vy atom {0}*({2}-y)\nvariable vz atom {0}*({3}-z)\n"
      "velocity {4} set v_vx v_vy v_vz\nmass 1 1e30\nfix move all nve\n",
      share, point[0], point[1], point[2], group);
}

/// The root mean square error of the last forces of a deck.
double error_against_ewald(const std::string& deck) {
  const Workspace space;
  const Numbers found = space.atoms_after(deck, "fx fy fz", 2);
  const Numbers exact = space.atoms_after(deck + "kspace_style ewald 1e-9\nrun 0\n", "fx fy fz");
  double sum = 0;
  for (std::size_t k = 0; k < 3 * found.size(); ++k)
    sum += std::pow(found[k / 3][k % 3] - exact.at(k / 3)[k % 3], 2);
  return std::sqrt(sum / static_cast<double>(found.size()));
}

TEST_CASE("condensates that form during a run meet the accuracy") {
  CHECK(error_against_ewald(dilute_ions + gathering_of("all") + "run 200\n") < 1e-4);
  CHECK(error_against_ewald(
            dilute_ions +
            "group strong id 1:30 201:230\nset atom 1*30 charge 6\nset atom 201*230 charge -6\n" +
            gathering_of("strong") + "run 200\n") < 1e-4);
}

TEST_CASE("condensates meet the accuracy wherever they lie among the cells of the survey") {
  for (const double centre : {12.0, 13.5, 15.0}) {
    CAPTURE(centre);
    CHECK(error_against_ewald(dilute_ions + "pair_style coul/long 6\npair_coeff * *\n" +
                              gathering_of("all", 0.85, {centre, 12, 12}) + "run 200\n") < 1e-4);
  }
}

TEST_CASE("condensates draw a warning if the deck has fixed the mesh") {
  const std::string deck = dilute_ions + "kspace_modify mesh 45 45 45\n" + gathering_of("all");
  CHECK_FALSE(matches(run_deck(deck + "run 50\n").output, "WARNING"));
  CHECK(matches(run_deck(deck + "run 200\n").output,
                R"(WARNING.*by step \d+ the charges have become so dense)"));
}

TEST_CASE("condensates have the same bits on any ranks, in pieces and through restarts") {
  const Workspace space;
  const std::string deck = dilute_ions + gathering_of("all");
  const std::string columns = "x y z vx vy vz fx fy fz";
  const Numbers unbroken = space.atoms_after(deck + "run 160\n", columns);
  CHECK(space.atoms_after(
            deck +
                "run 50\nrun 23\nwrite_restart early\nreset_timestep 7\nrun 27\nwrite_restart late\nrun 60\n",
            columns, 2) == unbroken);
  CHECK(space.atoms_after("read_restart early\nfix move all nve\nrun 87\n", columns) == unbroken);
  CHECK(space.atoms_after("read_restart late\nfix move all nve\nrun 60\n", columns, 3) == unbroken);
}

}  // namespace
}  // namespace mote::test
