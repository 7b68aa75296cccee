// Walls of regions whose parts share faces.
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string walled_box =
    "boundary f f f\nregion box block -6 12 -6 12 -6 12\ncreate_box 1 box\nmass 1 1\n";

/// On atoms at random and on a grid that hits the seams, all clear of the surface of the region `whole`.
Numbers region_wall_forces(const std::string& regions, const std::string& wall) {
  return Workspace().atoms_after(
      walled_box + regions +
          "\ncreate_atoms 1 random 1500 7 whole\nlattice sc 1 origin 0 0.5 0.5\ncreate_atoms 1 region whole\n"
          "variable on_face atom x==-1||x==8\ndelete_atoms variable on_face\n"
          "fix walls all wall/region " +
          wall + " harmonic 10 1 1.7\nrun 0",
      "fx fy fz");
}

TEST_CASE("region walls made of parts push as the one shape that they form") {
  const std::string block = "region whole block -1 8 0 5 0 4";
  const std::string rod = "region whole cylinder x 3 3 3 -1 8";
  const std::string side = GENERATE(" side in", " side out");
  for (const auto& [whole, parts] : std::vector<std::pair<std::string, std::string>>{
           {block, "a block -1 5 0 5 0 4\nregion b block 2 8 0 5 0 4\nregion parts union 2 a b"},
           {block, "a block -1 3 0 5 0 4\nregion b block 3 8 0 5 0 4\nregion parts union 2 a b"},
           {block,
            "a block -1 0.3 0 5 0 4\nregion b block $(0.1+0.2) 8 0 5 0 $(4+1e-15)\nregion parts union 2 a b"},
           {block, "a block -1 8 0 5 0 4\nregion parts union 3 a a a"},
           {block, "a block -1 8 0 5 0 4\nregion b block 2 4 1 3 0 2\nregion parts union 2 b a"},
           {block, "a block -1 8 0 5 0 4\nregion b block -1 11 0 5 -3 4\nregion parts intersect 2 b a"},
           {block, "a block -1 8 0 5 0 4\nregion p plane 0 0 0 0 0 1\nregion parts intersect 2 p a"},
           {block, "a block -1 8 0 5 0 4\nregion s sphere 3 2.5 1.5 1.5\nregion parts union 2 s a"},
           {block,
            "a block -1 3 0 5 0 4 side out\nregion b block 3 8 0 2 0 4\nregion c block 3 8 2 5 0 4\n"
            "region d union 2 b c side out\nregion e intersect 2 a d side out\nregion parts union 2 e b"},
           {rod, "a cylinder x 3 3 3 -1 3\nregion b cylinder x 3 3 3 3 8\nregion parts union 2 a b"},
           {rod,
            "a cylinder x 3 3 3 -1 7.5\nregion b cylinder x 3 3 3 7.5 7.75\nregion c cylinder x 3 3 3 7.75 "
            "8\nregion parts union 3 a b c"},
           {rod, "a cylinder x 3 3 3 -1 8\nregion s sphere 3 3 3 3\nregion parts union 2 s a"},
           {rod,
            "a cylinder x 3 3 3 -1 8\nregion b block -1 8 INF INF INF INF\nregion parts intersect 2 b a"},
           {"region whole sphere 3 3 3 3.9", "a sphere 3 3 3 3.9\nregion parts intersect 2 a a"},
           {"region whole plane 1 1 1.1 1 2 3",
            "a plane 1 1 1.1 1 2 3\nregion b plane 3 0 1.1 0.1 0.2 0.3\nregion parts union 2 a b"}}) {
    const std::string regions = fmt::format("{0}{2}\nregion {1}{2}", whole, parts, side);
    const Numbers expected = region_wall_forces(regions, "whole");
    const Numbers found = region_wall_forces(regions, "parts");
    double largest = 0;
    double worst = 0;
    for (std::size_t k = 0; k < 3 * expected.size(); ++k) {
      largest = std::max(largest, std::abs(expected[k / 3][k % 3]));
      worst = std::max(worst, std::abs(found.at(k / 3)[k % 3] - expected[k / 3][k % 3]));
    }
    CAPTURE(regions);
    CHECK(largest > 20);
    CHECK(worst < 1e-10);
  }
}

TEST_CASE("region walls push once on the floor of a bend, and all around a capsule") {
  const auto forces = [](const std::string& lines) {
    return Workspace().atoms_after(walled_box + lines + "fix walls all wall/region u harmonic 10 1 1\nrun 0",
                                   "fx fy fz", 2);
  };
  CHECK(
      forces(
          "region a block 0 11 0 4 0 4\nregion b block 0 4 0 11 0 4\nregion u union 2 a b\n"
          "create_atoms 1 single 8 2 0.5\ncreate_atoms 1 single 2 2 0.5\ncreate_atoms 1 single 4 2 0.5\n") ==
      Numbers(3, {0, 0, 10}));

  // The far end of a thin part pushes through a shared face, but not through a wall.
  for (const auto& [top, force] : std::map<double, double>{{0.25, 10}, {0.24, 20 * 0.75}}) {
    const Numbers found =
        forces(fmt::format("region a block 0 4 0 4 0 {}\nregion b block 0 4 0 4 0.25 4\n"
                           "region u union 2 a b\ncreate_atoms 1 single 2 2 0.5\n",
                           top));
    CHECK(found == Numbers{{0, 0, force}});
  }

  for (const double radius : {2.5, 3.5}) {
    std::string lines =
        fmt::format("region a cylinder x 0 0 3 0 6\nregion b sphere 0 0 0 3\nregion u union 2 a b side {}\n",
                    radius < 3 ? "in" : "out");
    for (const double x : {-0.9, -1e-3, -1e-6, -1e-12, 0.0, 1e-12, 1e-6, 1e-3, 0.9}) {
      lines +=
          fmt::format("create_atoms 1 single {} 0 {}\n", x, std::sqrt(radius * radius - (x < 0 ? x * x : 0)));
    }
    for (const auto& f : forces(lines)) CHECK_THAT(std::hypot(f[0], f[1], f[2]), WithinRel(10, 1e-9));
  }
}

}  // namespace
}  // namespace mote::test
