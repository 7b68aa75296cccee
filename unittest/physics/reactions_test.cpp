// Fixes that make, break and swap bonds, and that add and delete atoms, within a run.
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string reacting_style = "atom_style molecular\n";
const std::string reacting_box =
    "create_box 3 box bond/types 2 angle/types 1 dihedral/types 1 improper/types 1\nmass * 1\n"
    "bond_style harmonic\nbond_coeff * 20 1\nangle_style harmonic\nangle_coeff 1 2 120\nthermo_modify norm "
    "no\n";

/// Pairs of atoms of the types 1 and 2, 1 apart and far from the others. Some lie across the corners of
/// subdomains.
std::string isolated_pairs() {
  return reacting_style + "region box block 0 40 0 40 0 40\n" + reacting_box +
         "lattice sc $(1/64) origin 0.93 0.93 0.93\ncreate_atoms 1 box\nlattice sc $(1/64) origin 0.08 0.08 "
         "0.0625\ncreate_atoms 2 box\n";
}

TEST_CASE("a pair bonds and breaks with the given chance, and can bond again") {
  const std::string pairs = isolated_pairs();
  const double error = 4 * sqrt(1000 * 0.2 * 0.8);
  CHECK_THAT(value_after(pairs + "fix link all bond/create 1 1 2 1.1 1 prob 0.2 5\nrun 1", "bonds", 2),
             WithinAbs(200, error));
  const Outcome outcome = run_deck(pairs +
                                       "fix link all bond/create 2 1 2 1.1 1 iparam 1 1 jparam 1 2\nrun "
                                       "2\nfix cut all bond/break 3 1 0.9 prob 0.2 7\nrun 1" +
                                       results_of({{"left", "bonds"}, {"cut", "f_cut[1]"}}) + "\nrun 1" +
                                       results_of({{"again", "f_link[1]"}, {"all", "f_link[2]"}}),
                                   4);
  CHECK_THAT(outcome.result("cut"), WithinAbs(200, error));
  CHECK(outcome.result("left") == 1000 - outcome.result("cut"));
  CHECK(outcome.result("again") == outcome.result("cut"));
  CHECK(outcome.result("all") == 1000 + outcome.result("cut"));
}

TEST_CASE(
    "after bonds have come and gone, a run has the forces of a fresh start, and each angle of its bonds") {
  const Workspace space;
  const std::string field =
      "pair_style lj/cut 2\npair_coeff * * 0.5 0.9\npair_coeff 3 3 0.2 0.8\nspecial_bonds lj 0 0.3 0.6\n";
  const std::string tally =
      results_of({{"energy", "pe"}, {"bonds", "bonds"}, {"angles", "angles"}, {"force", "fx[17]"}});
  const Outcome reacted =
      space.run(reacting_style + "lattice sc 0.6\nregion box block 0 6 0 6 0 6\n" + reacting_box +
                    "create_atoms 1 box\nvelocity all create 1 3\n" + field +
                    "fix move all nve\nfix link all bond/create 3 1 1 1.15 2 iparam 3 3 jparam 3 3 prob 0.5 "
                    "5 atype 1\nfix cut all bond/break 4 2 1.25\n"
                    "run 300\nwrite_data network pair ij" +
                    tally + results_of({{"cut", "f_cut[2]"}}),
                3);
  CHECK(reacted.result("cut") > 20);
  const Outcome fresh = space.run(
      reacting_style + "bond_style harmonic\nangle_style harmonic\npair_style lj/cut 2\nread_data network\n" +
      field + "thermo_modify norm no\nrun 0" + tally);
  for (const char* name : {"energy", "force"})
    CHECK_THAT(reacted.result(name), WithinRel(fresh.result(name), 1e-9));

  const std::string data = space.read("network");
  const std::size_t bonds_at = data.find("\nBonds");
  std::map<double, int> degree;
  for (const std::vector<double>& bond :
       numbers_in(data.substr(bonds_at, data.find("\nAngles") - bonds_at))) {
    ++degree[bond[2]];
    ++degree[bond[3]];
  }
  double angles = 0;
  int most = 0;
  for (const auto& [atom, bonds] : degree) {
    angles += bonds * (bonds - 1) / 2.0;
    most = std::max(most, bonds);
  }
  CHECK(most == 3);
  CHECK(reacted.result("angles") == angles);
}

TEST_CASE("bond/swap samples Boltzmann's weights, with the pairs and angles that a swap changes") {
  // Two chains of three atoms that do not move. Swapping the first atoms' bonds has two states.
  const std::string start =
      reacting_style + "region box block 0 9 0 9 0 9\n" + reacting_box +
      "create_atoms 1 single 4 4 4\ncreate_atoms 1 single 5.1 4 4\ncreate_atoms 1 single 6 3.5 4\n"
      "create_atoms 1 single 5.1 4.8 4.2\ncreate_atoms 1 single 4.1 5.2 4\ncreate_atoms 1 single 3.4 6 4\n"
      "variable place atom (id-1)%3+1\nset group all mol v_place\nbond_coeff * 12 1\npair_style soft "
      "1.5\npair_coeff * * 2\nspecial_bonds fene\n"
      "create_bonds single/bond 1 2 3\ncreate_bonds single/bond 1 5 6\nvelocity all create 0.9 3\n";
  const auto joined_by = [&](int first, int second) {
    return start + fmt::format(
                       "create_bonds single/bond 2 {0} 2\ncreate_bonds single/bond 2 {1} 5\n"
                       "create_bonds single/angle 1 {0} 2 3\ncreate_bonds single/angle 1 6 5 {1}\n",
                       first, second);
  };
  const double straight = value_after(joined_by(1, 4) + "run 0", "pe");
  const double crossed = value_after(joined_by(4, 1) + "run 0", "pe");
  REQUIRE(std::abs(crossed - straight) > 0.4);
  constexpr int steps = 1500;
  const Outcome outcome = run_deck(
      joined_by(1, 4) +
          fmt::format(
              "fix swap all bond/swap 1 1 1.4 5\nfix mean all ave/time 1 {0} {0} c_thermo_pe\nrun {0}",
              steps) +
          results_of({{"energy", "f_mean"}, {"attempts", "f_swap[2]"}}),
      2);
  CHECK(outcome.result("attempts") == steps);
  const double share = 1 / (1 + std::exp((crossed - straight) / 0.9));
  // Successive states are anticorrelated, so that is an upper limit of the error.
  CHECK_THAT((outcome.result("energy") - straight) / (crossed - straight),
             WithinAbs(share, 4 * sqrt(share * (1 - share) / steps)));
}

TEST_CASE("evaporate deletes atoms of its region, or whole molecules") {
  const std::string pairs =
      isolated_pairs() +
      "variable pair atom floor((x+1)/4)%10+10*(floor((y+1)/4)%10)+100*(floor((z+1)/4)%10)+1\nset group all "
      "mol v_pair\n"
      "create_bonds many all all 1 0 1.1\nregion top block INF INF INF INF 30 38 units box\ngroup ones type "
      "1\n";
  const std::string tally =
      results_of({{"atoms", "atoms"}, {"bonds", "bonds"}, {"gone", "f_dry"}, {"top", "count(all,top)"}});
  const Outcome single = run_deck(pairs + "fix dry ones evaporate 2 7 top 5\nrun 10" + tally, 3);
  CHECK(std::array{single.result("atoms"), single.result("bonds"), single.result("gone"),
                   single.result("top")} == std::array<double, 4>{1965, 965, 35, 365});
  const Outcome whole = run_deck(pairs + "fix dry ones evaporate 2 7 top 5 molecule yes\nrun 10" + tally, 3);
  CHECK(std::array{whole.result("atoms"), whole.result("bonds"), whole.result("gone")} ==
        std::array<double, 3>{1960, 980, 40});
  CHECK(value_after(pairs + "fix dry all evaporate 1 300 top 5\nrun 3", "f_dry") == 400);
}

}  // namespace
}  // namespace mote::test
