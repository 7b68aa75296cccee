#include "support/harness.h"

namespace mote::test {
namespace {

const std::string patchy = "include patchy.inc\nfix sites sites virtual relative\n";

/// Chains of melt10.data, whose every tenth atom becomes the centre of the others.
const std::string centred_chains =
    "include melt10.inc\nvariable last atom id%10==0\ngroup sites variable last\ngroup cores subtract all "
    "sites\n"
    "delete_bonds sites multi any remove special\nvariable molecule atom floor((id+9)/10)\nset group all mol "
    "v_molecule\n"
    "set group all type 1\nset group sites type 2\nreset_atoms image all\npair_style hybrid wca soft 3\n"
    "pair_coeff 1 1 wca 1 1\npair_coeff 1 2 none\npair_coeff 2 2 soft 20\nfix sites sites virtual com\n";

const std::vector<std::string> with_sites{patchy + "fix move cores nve/asphere\n",
                                          centred_chains + "fix move cores nve\n"};

double largest_difference(const Numbers& a, const Numbers& b) {
  REQUIRE(a.size() == b.size());
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < a[i].size(); ++k) largest = std::max(largest, std::abs(a[i][k] - b[i][k]));
  }
  return largest;
}

TEST_CASE("with sites, the energy is conserved to second order, and the momentum to rounding") {
  // The kink at a cutoff would add errors at random.
  const std::string deck = GENERATE(from_range(with_sites)) + "pair_style gauss 2.2\npair_coeff * * -9 5\n";
  const bool spins = deck.starts_with(patchy);
  const auto drift = [&](double dt) {
    const Numbers rows =
        run_deck(fmt::format("{}{}\nthermo_style custom step v_E v_p\nvariable p equal "
                             "vcm(all,x)\nthermo_modify norm no format float %.15g\n"
                             "timestep {}\nthermo {}\nrun {}",
                             deck,
                             spins ? "compute spin cores erotate/asphere\nvariable E equal etotal+c_spin"
                                   : "variable E equal etotal",
                             dt, std::lround(0.02 / dt), std::lround(0.2 / dt)))
            .thermo();
    CHECK_THAT(rows.back()[2], WithinAbs(rows.front()[2], 1e-12));
    double sum = 0;
    for (const std::vector<double>& row : rows) sum += std::abs(row[1] - rows.front()[1]);
    return sum;
  };
  CHECK_THAT(drift(0.002) / drift(0.001), WithinAbs(4, 0.5));
}

TEST_CASE("with sites, the pressure is the derivative of the energy as the parents move apart") {
  const std::string deck = GENERATE(from_range(with_sites));
  const auto after_stretch = [](const char* name, const char* factor) {
    return fmt::format("change_box all x scale {} remap\n", factor) + results_of({{name, "pe"}});
  };
  const Outcome outcome = run_deck(deck +
                                       "compute p all pressure NULL virial\ncompute s all stress/atom NULL "
                                       "virial\ncompute sum all reduce sum c_s[1]\n"
                                       "thermo_modify norm no\nrun 20\n" +
                                       results_of({{"virial", "c_p[1]*vol"}, {"of_atoms", "-c_sum"}}) +
                                       after_stretch("wide", "$(exp(1e-5):%.17g)") +
                                       after_stretch("narrow", "$(exp(-2e-5):%.17g)"),
                                   2);
  CHECK_THAT(outcome.result("virial"),
             WithinRel((outcome.result("narrow") - outcome.result("wide")) / 2e-5, 1e-6));
  CHECK_THAT(outcome.result("of_atoms"), WithinRel(outcome.result("virial"), 1e-9));
}

TEST_CASE("sites move smoothly through periodic faces, with their velocities") {
  const std::string deck = GENERATE(from_range(with_sites));
  const Workspace space;
  const std::string flight =
      deck + "velocity cores set 90 0 -50 sum yes units box\ntimestep 0.002\nrun 100\ntimestep 1e-6\n";
  const Numbers start = space.atoms_after(deck, "xu zu");
  Numbers before = space.atoms_after(flight, "xu zu vx vz", 3);
  const Numbers after = space.atoms_after(flight + "run 1", "xu zu");
  for (std::size_t i = 0; i < before.size(); ++i) {
    REQUIRE(std::hypot(before[i][0] - start[i][0] - 18, before[i][1] - start[i][1] + 10) < 1.5);
    before[i] = {before[i][0] + 1e-6 * before[i][2], before[i][1] + 1e-6 * before[i][3]};
  }
  CHECK(largest_difference(before, after) < 1e-9);
}

TEST_CASE("integrators and baths leave the sites in their groups alone") {
  const std::string fixes =
      GENERATE("fix a {0} nve/asphere\nfix b {0} langevin 1 1 NULL 5 gamma 3 gamma_r 1 zero yes",
               "fix a {0} nvt/asphere temp 2 2 0.1",
               "fix a {0} npt/langevin 1 1 1 1 9 piston 50 gamma0 0.5 gammav 20 barostat mtk",
               "fix a {0} nve/asphere\nfix b {0} gjf 1 1 0.2 5 angmom 3",
               "fix a {0} nve\nfix b {0} temp/csvr 2 2 0.1 5\nfix c {0} momentum 3 linear 1 1 1",
               "fix a {0} brownian/asphere 1 5 gamma_t_eigen 70 80 90 gamma_r_eigen 7 8 9",
               "velocity {0} create 2 5 loop geom\nfix a {0} nve");
  const auto atoms_for = [&](const char* group) {
    return Workspace().atoms_after(patchy + fmt::format(fmt::runtime(fixes), group) + "\nrun 20",
                                   "xu yu zu vx quatw");
  };
  CAPTURE(fixes);
  CHECK(largest_difference(atoms_for("all"), atoms_for("cores")) < 1e-9);
}

TEST_CASE("sites count in no temperature, and a barostat keeps their offsets") {
  const std::string offset = "sqrt((c_u[2][1]-c_u[1][1])^2+(c_u[2][2]-c_u[1][2])^2+(c_u[2][3]-c_u[1][3])^2)";
  const Outcome outcome = run_deck(
      patchy +
      "compute u all property/atom xu yu zu\ncompute cores cores temp\ncompute spin all temp/asphere\n"
      "compute core_spin cores temp/asphere\nfix move all npt/asphere temp 1 1 0.2 iso 9 9 0.5\n"
      "fix_modify move press thermo_press\n" +
      results_of({{"before", offset}, {"old_edge", "lx"}}) + "run 60\n" +
      results_of({{"after", offset},
                  {"edge", "lx"},
                  {"ratio", "temp/c_cores"},
                  {"spin_ratio", "c_spin/c_core_spin"}}));
  CHECK(outcome.result("edge") < 0.95 * outcome.result("old_edge"));
  CHECK_THAT(outcome.result("after"), WithinAbs(outcome.result("before"), 1e-12));
  CHECK_THAT(outcome.result("ratio"), WithinAbs(1, 1e-12));
  CHECK_THAT(outcome.result("spin_ratio"), WithinAbs(1, 1e-12));
  CHECK_FALSE(matches(outcome.output, "WARNING"));
}

TEST_CASE("a far site follows edits of its parent, turns with it, and hands on its force") {
  const std::string deck =
      "atom_style hybrid ellipsoid dipole bond\nregion box block 0 40 0 9 0 9\ncreate_box 1 box\nmass 1 1\n"
      "create_atoms 1 single 10 4 4\ncreate_atoms 1 single 27 4 4\nset group all mol 3 shape 1 2 3\nset atom "
      "2 dipole 2 0 0\n"
      "pair_style soft 0.5\npair_coeff * * 1\ngroup parent id 1\ngroup site id 2\nfix site site virtual "
      "relative\n"
      "fix pull site addforce 0 0 2\nrun 1\ndisplace_atoms parent move 35 0 0\nset atom 1 quat 0 0 1 90\n";
  const Workspace space;
  const double half = std::sqrt(0.5);
  CHECK(largest_difference(space.atoms_after(deck, "xu yu zu quatk muy", 3),
                           {{45, 4, 4, half, 0}, {45, 21, 4, half, 2}}) < 1e-12);
  CHECK(largest_difference(space.atoms_after(deck + "run 0", "fz tqx tqy", 3), {{2, 34, 0}, {0, 0, 0}}) <
        1e-12);
}

TEST_CASE("copies of a molecule have its sites, and a parent may be deleted before them") {
  const Outcome outcome = run_deck(
      patchy + "fix move all nve/asphere\nrun 5\n" + results_of({{"one", "pe"}}) +
          "replicate 2 1 1\nrun 0\n" + results_of({{"two", "pe"}}) +
          "group parent id 1\ngroup rest id 2 3\ndelete_atoms group parent\ndelete_atoms group rest\nrun 5",
      2);
  CHECK_THAT(outcome.result("two"), WithinRel(outcome.result("one"), 1e-9));
}

TEST_CASE("a bath of sites alone draws a warning") {
  CHECK(matches(run_deck(patchy + "fix move all nve\nfix bath sites langevin 1 1 1 5\nrun 0").output,
                "WARNING: fix bath .* has no effect"));
}

TEST_CASE("minimize moves the parents of sites") {
  // The centre of a dimer with masses 1 and 3 is tied to a point.
  const std::string style = GENERATE("cg", "fire");
  const Numbers atoms = Workspace().atoms_after(
      "atom_style bond\nregion box block 0 9 0 9 0 9\ncreate_box 2 box bond/types 1\nmass 1 1\nmass 2 3\n"
      "create_atoms 1 single 1 1 1\ncreate_atoms 2 single 3 1 1\ncreate_atoms 1 single 8 8 8\nset group all "
      "mol 1\n"
      "bond_style harmonic\nbond_coeff 1 5 1\ncreate_bonds single/bond 1 1 2\ngroup site id 3\nfix site site "
      "virtual com\n"
      "fix tie site spring tether 4 5 1 1 0\nfix_modify tie energy yes\nmin_style " +
          style + "\nminimize 0 1e-7 5000 5000",
      "xu", 2);
  CHECK(largest_difference(atoms, {{4.25}, {5.25}, {5}}) < 1e-6);
}

TEST_CASE("tracers go with the fluid, and give it their forces") {
  const std::string deck =
      "region box block 0 6 0 6 0 6\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 single 5.2 2.3 3.1\ntimestep "
      "0.1\n"
      "fix site all virtual tracer\nfix move all nve\nfix fluid all lb/fluid 1 2 1.5 dx 1 gamma 5 velocity "
      "0.3 0 0\n";
  const Outcome carried = run_deck(deck + "run 50\n" + results_of({{"x", "xcm(all,x)"}, {"v", "vx[1]"}}), 2);
  CHECK_THAT(carried.result("x"), WithinAbs(6.7, 1e-9));
  CHECK_THAT(carried.result("v"), WithinAbs(0.3, 1e-9));
  const Outcome pushed = run_deck(deck + "fix pull all addforce 0 0.2 0\nrun 20\nrun 30 forces recompute\n" +
                                      results_of({{"momentum", "f_fluid[4]"}, {"v", "vy[1]"}}),
                                  2);
  CHECK_THAT(pushed.result("momentum"), WithinAbs(1, 1e-9));
  CHECK(pushed.result("v") > 1 / (1.5 * 216));
}

TEST_CASE("a fluid drags a parent by its sites, and the momentum is conserved") {
  const Outcome outcome = run_deck(patchy +
                                       "pair_style none\ngroup others molecule != 1\ndelete_atoms group "
                                       "others\nvelocity cores set 1 0 0 units box\n"
                                       "timestep 0.02\nfix move all nve/asphere\nfix fluid all lb/fluid 1 3 "
                                       "1 dx 1 gamma 4\nfix on sites lb/viscous\n"
                                       "run 500\n" +
                                       results_of({{"momentum", "f_fluid[3]"}, {"v", "vcm(all,x)"}}),
                                   2);
  CHECK_THAT(outcome.result("momentum"), WithinAbs(2, 1e-9));
  CHECK(outcome.result("v") < 0.1);
}

}  // namespace
}  // namespace mote::test
