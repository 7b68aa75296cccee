// Ranges and regions that are far larger than the system.
#include <numbers>

#include "support/harness.h"

namespace mote::test {
namespace {

const std::string small_crystal =
    "atom_style bond\nlattice sc 1\nregion box block 0 6 0 6 0 6\ncreate_box 1 box bond/types 1\n"
    "create_atoms 1 box\nmass 1 1\n";

TEST_CASE("ranges of many box lengths are refused before any work") {
  const std::string range = GENERATE("200", "1e9");
  for (const std::string lines :
       {"pair_style lj/cut ${r}\npair_coeff * * 1 1\nrun 0",
        "pair_style lj/cut 2\npair_coeff * * 1 1\nneighbor ${r} bin\nneigh_modify check no\nrun 0",
        "compute g all rdf 10 cutoff ${r}\nprint $(c_g[1][2])", "delete_atoms overlap ${r} all all",
        "create_bonds many all all 1 0 ${r}"}) {
    const Outcome outcome =
        Workspace().attempt(small_crystal + lines, range == "200" ? 2 : 1, "-var r " + range);
    CAPTURE(range, lines, outcome.output);
    CHECK(matches(outcome.output, "ERROR.*in.deck:.*periodic images.*shorten"));
  }
}

TEST_CASE("ranges of a few box lengths, and any skin under check yes, give the right sums") {
  const std::string pair = small_crystal + "pair_style soft 26\npair_coeff * * 1\n";
  double energy = 0;
  for (int k = 0; k < 53 * 53 * 53; ++k) {
    const double r = std::hypot(k % 53 - 26, k / 53 % 53 - 26, k / (53 * 53) - 26);
    if (r > 0 && r < 26) energy += 0.5 * (1 + std::cos(std::numbers::pi * r / 26));
  }
  CHECK_THAT(value_after(pair + "neighbor 1e6 bin\nrun 0", "pe"), WithinRel(energy, 1e-9));
  const std::string lone_atom =
      "region box block 0 1 0 1 0 1\ncreate_box 1 box\ncreate_atoms 1 single 0 0 0\nmass 1 1\n";
  CHECK_THAT(value_after(lone_atom + "pair_style soft 26\npair_coeff * * 1\nrun 2", "pe", 2),
             WithinRel(energy, 1e-9));
  CHECK(value_after(small_crystal + "delete_atoms overlap 9 all all", "atoms") == 1);
}

TEST_CASE("ranges that fill an open box with more pairs than any memory holds are refused") {
  const Outcome outcome = Workspace().attempt(
      "boundary f f f\nlattice sc 1\nregion box block 0 99 0 99 0 99\ncreate_box 1 box\ncreate_atoms 1 box\n"
      "delete_atoms overlap 500 all all\n");
  CHECK(matches(outcome.output, "ERROR.*in.deck:6.*GB, more than these ranks can hold; shorten"));
}

TEST_CASE("ranges of empty space between the parts of a region cost create_atoms nothing") {
  const std::string lattice = GENERATE("sc 1", "fcc 4 orient x 1 1 0 orient y -1 1 0");
  const std::string box = "lattice " + lattice +
                          "\nregion box block 0 1e6 0 1e6 0 1e6 units box\ncreate_box 1 box\nmass 1 1\n"
                          "region a sphere 10 10 10 3.1 units box\n"
                          "region b block 900000.1 900003 500000.1 500004 999990.1 999992 units box\n"
                          "region c cylinder x 800000 400000 2.2 20.1 24.1 units box\n";
  const Workspace space;
  const Numbers one_by_one = space.atoms_after(
      box + "create_atoms 1 region a\ncreate_atoms 1 region c\ncreate_atoms 1 region b", "id x y z");
  CHECK(one_by_one.size() > 190);
  CHECK(space.atoms_after(box + "region u union 3 b a c\ncreate_atoms 1 region u", "id x y z", 3) ==
        one_by_one);
  CHECK(matches(space
                    .attempt(box + "region most sphere 0 0 0 5e5 units box\nregion u union 2 most b\n"
                                   "create_atoms 1 region u")
                    .output,
                "ERROR.*atoms need at least"));
}

TEST_CASE("ranges that create_atoms skips hold no site of a hollow region") {
  const std::string box =
      "lattice sc 1\nregion box block -40 40 -40 40 -40 40\ncreate_box 1 box\nmass 1 1\n"
      "region ball sphere 0 0 0 35\nregion hole cylinder z 1 2 30 -25 25 side out\n"
      "region half plane 0 0 0 1 2 -1\nregion shell intersect 3 ball hole half\n";
  const Workspace space;
  const Numbers found = space.atoms_after(box + "create_atoms 1 region shell", "x y z", 2);
  const Numbers expected = space.atoms_after(box +
                                                 "create_atoms 1 box\ngroup kept region shell\ngroup rest "
                                                 "subtract all kept\ndelete_atoms group rest compress no",
                                             "x y z");
  REQUIRE(found.size() == expected.size());
  CHECK(std::ranges::equal(found, expected));
}

}  // namespace
}  // namespace mote::test
