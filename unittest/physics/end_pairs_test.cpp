// Bonds that break, weighted 1-4 pairs, and the smaller commands that go with reacting and charged systems.
#include "support/harness.h"

namespace mote::test {
namespace {

/// Atoms along x in a box of edge 12, with a bond from each to the next.
std::string row_of_atoms(const std::vector<double>& places, const std::string& units = "lj") {
  std::string deck = fmt::format(
      "units {}\natom_style full\nregion box block 0 12 0 12 0 12\ncreate_box 2 box bond/types 1 angle/types "
      "1 "
      "dihedral/types 1\nmass * 1\nthermo_modify norm no\n",
      units);
  for (const double x : places) deck += fmt::format("create_atoms 1 single {} 6 6 units box\n", x);
  deck += "bond_style zero\n";
  for (std::size_t id = 1; id < places.size(); ++id)
    deck += fmt::format("create_bonds single/bond 1 {} {}\n", id, id + 1);
  return deck;
}

const std::string breakable =
    "special_bonds lj/coul 1 1 1\npair_style soft 2\npair_coeff * * 3\nbond_style quartic\nbond_coeff 1 9 "
    "-0.5 0.2 1.5 4\n";

TEST_CASE("a quartic bond stays broken when its atoms come back") {
  const int ranks = GENERATE(1, 2);
  const Outcome outcome =
      run_deck(row_of_atoms({5.3, 6.7}) + breakable + "run 0\n" +
                   results_of({{"bond", "ebond"}, {"hidden", "epair"}}) +
                   "velocity all set 0 0 0\nset atom 2 vx 4\nfix move all nve/noforce\nrun 10\nset atom 2 vx "
                   "-4\nrun 10\n" +
                   results_of({{"left", "bonds"}, {"none", "ebond"}, {"pair", "epair"}}),
               ranks);
  CHECK_THAT(outcome.result("bond"), WithinAbs(9 * 0.01 * 0.4 * -0.3 + 4, 1e-9));
  CHECK(outcome.result("hidden") == 0);
  CHECK(outcome.result("left") == 0);
  CHECK(outcome.result("none") == 0);
  CHECK_THAT(outcome.result("pair"), WithinAbs(3 * (1 + cos(0.7 * M_PI)), 1e-9));
}

TEST_CASE("a minimization drops the quartic bonds that are too long, and relaxes the others") {
  const Outcome outcome = run_deck(row_of_atoms({2, 3.05, 5.5, 6.55}) + breakable +
                                       "bond_coeff 1 1200 -0.55 0.25 1.3 34.6878\nminimize 0 1e-6 200 2000\n"
                                       "delete_bonds all bond 0 remove\n" +
                                       results_of({{"left", "bonds"}, {"length", "x[4]-x[3]"}}),
                                   2);
  CHECK(outcome.result("left") == 2);
  const double r = outcome.result("length");
  const double s = r - 1.3;
  CHECK_THAT(1200 * s * (4 * s * s + 0.9 * s - 0.275),
             WithinAbs(48 / std::pow(r, 13) - 24 / std::pow(r, 7), 1e-4));
}

TEST_CASE("the 1-4 pair of a dihedral has its own coefficients, no cutoff, and the units' Coulomb constant") {
  const std::string deck =
      row_of_atoms({2, 3.5, 5, 6.5}, "real") +
      "set atom 1 charge 0.4\nset atom 4 charge -0.5 type 2\ncreate_bonds single/dihedral 1 1 2 3 4\n"
      "dielectric 2\npair_style lj/charmm/coul/charmm 2 3\npair_coeff 1 1 9 9 0.2 3\npair_coeff 2 2 9 9 0.8 "
      "4\n"
      "dihedral_style charmm\ndihedral_coeff 1 0 1 0 0.5\nrun 0\n" +
      results_of({{"lj", "evdwl"}, {"coulomb", "ecoul"}, {"force", "fx[4]"}});
  const Outcome outcome = run_deck(deck, 2);
  const double ratio6 = std::pow(3.5 / 4.5, 6);
  const double coulomb = 0.5 * 332.06371 * -0.2 / (2 * 4.5);
  CHECK_THAT(outcome.result("lj"), WithinAbs(0.5 * 1.6 * ratio6 * (ratio6 - 1), 1e-9));
  CHECK_THAT(outcome.result("coulomb"), WithinAbs(coulomb, 1e-9));
  CHECK_THAT(outcome.result("force"), WithinAbs((0.8 * ratio6 * (12 * ratio6 - 6) + coulomb) / 4.5, 1e-9));
}

TEST_CASE("the spring across a charmm angle acts on its outer atoms alone") {
  const Outcome outcome = run_deck(
      row_of_atoms({5, 6, 7}) +
          "set atom 2 y 7\ncreate_bonds single/angle 1 1 2 3\nangle_style charmm\nangle_coeff 1 7 90 3 "
          "1.5\nrun 0\n" +
          results_of({{"energy", "eangle"}, {"outer", "fx[1]"}, {"inner", "fy[2]"}, {"virial", "pxx*vol"}}),
      2);
  CHECK_THAT(outcome.result("energy"), WithinAbs(0.75, 1e-9));
  CHECK_THAT(outcome.result("outer"), WithinAbs(3, 1e-9));
  CHECK_THAT(outcome.result("inner"), WithinAbs(0, 1e-9));
  CHECK_THAT(outcome.result("virial"), WithinAbs(-6, 1e-9));
}

TEST_CASE("with the waves, the energies within and between two groups make up the whole") {
  const std::string slab = GENERATE("", "change_box all boundary p p f\nkspace_modify slab 3\n");
  const Outcome outcome = run_deck(
      "fix q all property/atom q\ninclude twisted.inc\nvariable q atom cos(id*PI)/2\nset group all charge "
      "v_q\n"
      "delete_bonds all multi remove special\npair_style coul/long 3\npair_coeff * *\nkspace_style pppm "
      "1e-4\n" +
          slab +
          "group a id 1:31\ngroup b subtract all a\ncompute aa a group/group a kspace yes\ncompute bb b "
          "group/group b kspace yes\ncompute ab a group/group b kspace yes\nthermo_modify norm no\nrun 0\n" +
          results_of({{"parts", "c_aa+c_bb+c_ab"},
                      {"whole", "ecoul+elong"},
                      {"from b", "c_ab[3]"},
                      {"on a", "fcm(a,z)"}}),
      2);
  CHECK_THAT(outcome.result("parts"), WithinAbs(outcome.result("whole"), 1e-8));
  CHECK_THAT(outcome.result("from b"), WithinAbs(outcome.result("on a"), 1e-8));
  CHECK(std::abs(outcome.result("on a")) > 0.01);
}

TEST_CASE("a new bond's angle is measured across a periodic face") {
  const auto [limits, made] = GENERATE(table<std::string, int>({{"170 180", 1}, {"0 170", 0}}));
  CHECK(value_after(row_of_atoms({11.5, 0.4}) +
                        "create_atoms 2 single 1.3 6 6\npair_style zero 2\npair_coeff * "
                        "*\nfix link all bond/create/angle 1 1 2 1 1 aconstrain " +
                        limits + "\nrun 1",
                    "f_link[2]", 2) == made);
}

TEST_CASE("nbonds counts a bond for its first atom, and with newton off for both") {
  const auto [newton, expected] = GENERATE(table<std::string, int>({{"on", 110}, {"on off", 121}}));
  CHECK(value_after(
            "newton " + newton + "\n" + row_of_atoms({5, 6, 7}) + "compute n all property/atom nbonds\n",
            "100*c_n[1]+10*c_n[2]+c_n[3]", 2) == expected);
}

TEST_CASE("fix balance reports the imbalance, and warns of a file that it leaves unwritten") {
  const Outcome outcome =
      run_deck("processors 2 1 1\n" + row_of_atoms({3, 4, 5, 7}) +
                   "balance 1 x 0.3 y uniform\nfix load all balance 9 1.1 shift x 5 1 out "
                   "cuts\nrun 0\n" +
                   results_of({{"imbalance", "f_load"}, {"most", "f_load[1]"}}),
               2);
  CHECK(outcome.result("imbalance") == 1.5);
  CHECK(outcome.result("most") == 3);
  CHECK(matches(outcome.output, "warning.*'out cuts' gets no values"));
}

TEST_CASE("mistakes with end pairs and their like are explained") {
  const std::string charmm = "pair_style lj/charmm/coul/charmm 2 3\npair_coeff * * 1 1\n";
  // clang-format off
  const auto [lines, message] = GENERATE_COPY(table<std::string, std::string>({
      {breakable + "special_bonds fene", "use 'special_bonds lj/coul 1 1 1'"},
      {breakable + "create_bonds single/angle 1 1 2 3\nangle_style cosine\nangle_coeff 1 1", "use 'angle_style none'"},
      {breakable + "pair_style hybrid/overlay mdpd/rhosum mdpd 1 1 5\npair_coeff * * mdpd/rhosum 1\npair_coeff * * mdpd 1 1 1 1 1", "quartic cannot take the pair interaction"},
      {charmm + "dihedral_style charmm\ndihedral_coeff 1 1 1 0 1\nspecial_bonds amber", "use 'special_bonds charmm'"},
      {charmm + "pair_coeff 1 1 1 1 1", "both or neither"},
      {"pair_style lj/charmm/coul/long 3 3", "no room to switch off"},
      {"pair_style lj/charmm/coul/charmm 2 3 2", "a longer coulomb_cutoff"},
      {"fix link all bond/create/angle 1 1 1 1 1 aconstrain 90 60", "give the least first"},
      {"compute g all group/group all kspace yes molecule inter", "cannot tell molecules apart"},
      {"compute parts all angle", "no angle style yet"},
      {"compute parts all bond\nbond_style hybrid zero fene\nbond_coeff 1 zero", "has changed from 1 to 2"}}));
  // clang-format on
  const Outcome outcome = Workspace().attempt(row_of_atoms({5, 6, 7}) + lines + "\nrun 1", 2);
  CAPTURE(lines, outcome.output);
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, "ERROR.*" + message));
}

}  // namespace
}  // namespace mote::test
