// Links of every size, and commands, through a plugin that brings a style for each.
#include <numbers>
#include <random>

#include "core/vec3.h"
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string load_bonded = fmt::format("plugin load {}\n", MOTE_BONDED_PLUGIN);
const std::string plugin_styles =
    "bond_style fourth\nangle_style square\ndihedral_style shifted\nimproper_style shifted\n";
const std::string plugin_coefficients =
    "bond_coeff 1 0.7\nangle_coeff 1 1.3\ndihedral_coeff 1 2.1 40\nimproper_coeff 1 0.9 -110\n";

/// One random chain through the faces of a periodic box, with links of every kind along it.
struct TwistedChain {
  static constexpr int count = 14;
  std::vector<Vec3> x{{0.2, 5.9, 3}};

  TwistedChain() {
    std::mt19937 random(8);
    std::normal_distribution<> normal;
    while (x.size() < count) {
      const Vec3 way{normal(random), normal(random), normal(random)};
      x.push_back(x.back() + way / norm(way));
    }
  }

  [[nodiscard]] std::string data_file() const {
    std::string header = fmt::format("chain\n\n{} atoms\n1 atom types\n", count);
    std::string body = "0 6 xlo xhi\n0 6 ylo yhi\n0 6 zlo zhi\n\nMasses\n\n1 1\n\nAtoms\n\n";
    for (int i = 0; i < count; ++i) body += fmt::format("{} 1 1 {} {} {}\n", i + 1, x[i].x, x[i].y, x[i].z);
    for (const auto& [name, title, size] : {std::tuple("bond", "Bonds", 2),
                                            {"angle", "Angles", 3},
                                            {"dihedral", "Dihedrals", 4},
                                            {"improper", "Impropers", 4}}) {
      header += fmt::format("{0} {1}s\n1 {1} types\n", count + 1 - size, name);
      body += fmt::format("\n{}\n\n", title);
      for (int first = 1; first + size <= count + 1; ++first) {
        body += fmt::format("{} 1", first);
        for (int k = 0; k < size; ++k) body += fmt::format(" {}", first + k);
        body += '\n';
      }
    }
    return header + body;
  }

  /// Of the bonds, angles, dihedrals and impropers. The angle of a torsion has IUPAC's sign.
  [[nodiscard]] std::array<double, 4> energies() const {
    constexpr double degree = std::numbers::pi / 180;
    std::array<double, 4> sums{};
    for (int i = 0; i + 1 < count; ++i) {
      const Vec3 a = x[i + 1] - x[i];
      sums[0] += 0.7 * squared(a) * squared(a);
      if (i + 2 == count) continue;
      const Vec3 b = x[i + 2] - x[i + 1];
      sums[1] += 1.3 * dot(a, b) * dot(a, b) / (squared(a) * squared(b));
      if (i + 3 == count) continue;
      const Vec3 c = x[i + 3] - x[i + 2];
      const double phi = std::atan2(norm(b) * dot(a, cross(b, c)), dot(cross(a, b), cross(b, c)));
      sums[2] += 2.1 * (1 + cos(phi - 40 * degree));
      sums[3] += 0.9 * (1 + cos(phi + 110 * degree));
    }
    return sums;
  }

  /// The derivative of the energy as each atom moves along way(index, position).
  template <class Way>
  [[nodiscard]] double slope(const Way& way) const {
    const auto energy_after = [&](double h) {
      TwistedChain moved = *this;
      for (int i = 0; i < count; ++i) moved.x[i] += h * way(i, x[i]);
      const std::array<double, 4> parts = moved.energies();
      return parts[0] + parts[1] + parts[2] + parts[3];
    };
    return (energy_after(1e-6) - energy_after(-1e-6)) / 2e-6;
  }
};

struct ChainDecks {
  Workspace space;
  std::string start = load_bonded + "atom_style molecular\n" + plugin_styles + "read_data chain.data\n" +
                      plugin_coefficients + "thermo_modify norm no\n";
  ChainDecks() { space.write("chain.data", TwistedChain().data_file()); }
};

TEST_CASE(
    "a plugin's bonds, angles, dihedrals and impropers have their energies, and those energies' "
    "derivatives") {
  const auto [ranks, flags] =
      GENERATE(table<int, std::string>({{1, ""}, {3, ""}, {2, "-pk kokkos neigh full"}}));
  const ChainDecks decks;
  const TwistedChain chain;
  const std::string deck = decks.start +
                           "compute own all pe/atom dihedral\ncompute all all reduce sum c_own\nrun 0" +
                           results_of({{"0", "ebond"},
                                       {"1", "eangle"},
                                       {"2", "edihed"},
                                       {"3", "eimp"},
                                       {"shares", "c_all"},
                                       {"virial", "pxy*vol"}});
  const Numbers forces = decks.space.atoms_after(deck, "fx fy fz", ranks, flags);
  const Outcome outcome{0, decks.space.read("log.lammps")};
  for (int k = 0; k < 4; ++k)
    CHECK_THAT(outcome.result(std::to_string(k)), WithinRel(chain.energies()[k], 1e-10));
  CHECK_THAT(outcome.result("shares"), WithinRel(chain.energies()[2], 1e-10));
  CHECK_THAT(outcome.result("virial"),
             WithinAbs(-chain.slope([](int /*i*/, const Vec3& x) { return Vec3{x.y, 0, 0}; }), 1e-6));
  for (int k = 0; k < 3 * TwistedChain::count; ++k) {
    const auto way = [&](int i, const Vec3& /*x*/) {
      Vec3 unit;
      unit[k % 3] = i == k / 3 ? 1 : 0;
      return unit;
    };
    REQUIRE_THAT(forces[k / 3][k % 3], WithinAbs(-chain.slope(way), 1e-6));
  }
}

TEST_CASE("dihedrals and impropers keep the same bits on any ranks and through restarts") {
  const ChainDecks decks;
  const std::string dynamics = "fix move all nve\nfix bath all langevin 1 1 1 5\n";
  const std::string start = decks.start + "replicate 2 1 1\n" + dynamics;
  const Numbers whole = decks.space.atoms_after(start + "run 300", "x vy fz");
  const bool same_on_ranks =
      decks.space.atoms_after(start + "run 120\nwrite_restart half\nrun 180", "x vy fz", 3) == whole;
  const bool same_after_restart =
      decks.space.atoms_after(load_bonded + "read_restart half\n" + dynamics + "run 180", "x vy fz", 2,
                              "-pk kokkos neigh full") == whole;
  CHECK(same_on_ranks);
  CHECK(same_after_restart);
}

TEST_CASE("dihedrals and impropers follow replicate, data files, deletion and creation") {
  const ChainDecks decks;
  const std::array<double, 4> energies = TwistedChain().energies();
  const Outcome outcome =
      decks.space.run(decks.start + "replicate 2 1 2\nwrite_data four.data\nclear\natom_style molecular\n" +
                          plugin_styles + "read_data four.data\nthermo_modify norm no" +
                          results_of({{"dihedral", "edihed"}, {"improper", "eimp"}}) +
                          "group gone id 7\ndelete_atoms group gone\ncreate_bonds single/improper 1 1 3 2 4" +
                          results_of({{"dihedrals", "dihedrals"}, {"impropers", "impropers"}}),
                      2);
  CHECK_THAT(outcome.result("dihedral"), WithinRel(4 * energies[2], 1e-10));
  CHECK_THAT(outcome.result("improper"), WithinRel(4 * energies[3], 1e-10));
  CHECK(outcome.result("dihedrals") == 4 * 11 - 4);
  CHECK(outcome.result("impropers") == 4 * 11 - 3);
}

TEST_CASE("dihedrals of a style that mote lacks stop a run, and those without one draw a warning") {
  const ChainDecks decks;
  const std::string start = "atom_style molecular\nread_data chain.data\n";
  CHECK(
      matches(decks.space.attempt(start + "dihedral_style own\ndihedral_coeff 1 2\nrun 0").output,
              "ERROR: in.deck:5: there are dihedrals, and mote has no dihedral style 'own'; load a plugin"));
  CHECK(
      matches(decks.space.run(start + "run 0").output, "WARNING: there are dihedrals but no dihedral_style"));
  CHECK(
      matches(decks.space.run(decks.start + "plugin unload dihedral shifted\nprint 'left $(edihed)'").output,
              "WARNING: dihedral_style shifted is removed with its plugin[^]*left 0\n"));
}

TEST_CASE("a plugin's command changes the atoms, and the forces follow") {
  const Workspace space;
  const std::string deck = load_bonded +
                           "census\natom_style bond\nregion box block 0 9 0 9 0 9\ncreate_box 1 box "
                           "bond/types 1\nmass 1 1\ncreate_atoms 1 "
                           "single 2 1 1\ncreate_atoms 1 single 4 1 1\ncreate_bonds single/bond 1 1 "
                           "2\nbond_style fourth\nbond_coeff 1 "
                           "1\nrun 0\nsqueeze all 0.5\nrun 0\ncensus" +
                           results_of({{"force", "fx[1]"}});
  const Outcome outcome = space.run(deck, 2);
  CHECK(outcome.result("force") == 4);
  CHECK(matches(outcome.output, "Loaded command squeeze[^]*There are 0 atoms[^]*There are 2 atoms"));
  CHECK(matches(space.attempt(load_bonded + "squeeze all 2").output, "in.deck:2: squeeze needs a box"));
  CHECK(matches(space.attempt(deck + "squeeze all -1").output, "squeeze: factor must be a number > 0"));
  CHECK(matches(space.attempt(load_bonded + "plugin unload command census\ncensus").output,
                "has no command 'census'"));
}

}  // namespace
}  // namespace mote::test
