// fix shake and fix rattle, against closed forms. decks/peer has their comparisons with LAMMPS.
#include <numbers>

#include "support/harness.h"

namespace mote::test {
namespace {

/// A chain or a ring on a circle, with bonds of this length. Every other atom has type 2.
std::string rod_molecule(int atoms, double length, bool is_ring = false) {
  const double turn = 2 * std::numbers::pi / (is_ring ? atoms : atoms + 2);
  const double radius = length / (2 * std::sin(turn / 2));
  const int bond_count = is_ring ? atoms : atoms - 1;
  std::string coords;
  std::string types;
  std::string bonds;
  for (int k = 0; k < atoms; ++k) {
    coords += fmt::format("{} {} {} 0\n", k + 1, radius * std::cos(k * turn), radius * std::sin(k * turn));
    types += fmt::format("{} {}\n", k + 1, 1 + k % 2);
    if (k < bond_count) bonds += fmt::format("{0} 1 {0} {1}\n", k + 1, (k + 1) % atoms + 1);
  }
  return fmt::format("Rods\n\n{} atoms\n{} bonds\n\nCoords\n\n{}\nTypes\n\n{}\nBonds\n\n{}", atoms,
                     bond_count, coords, types, bonds);
}

/// Molecules of rods.mol without any force, at T = 1.3, with a volume of 100 for each.
std::string rod_gas(int per_edge) {
  return fmt::format(
      "atom_style molecular\nlattice sc 0.01\nregion box block 0 {0} 0 {0} 0 {0}\ncreate_box 2 box "
      "bond/types 1 "
      "angle/types 1\nmolecule rods rods.mol\ncreate_atoms 0 box mol rods 5\nmass 1 1\nmass 2 3\nbond_style "
      "zero\nbond_coeff 1 1.2\nvelocity all create 1.3 4 dist gaussian\ntimestep 0.01\n",
      per_edge);
}

/// v_stretch is the largest relative error of a bond's length.
std::string watch_lengths(double length) {
  return fmt::format(
      "compute lengths all bond/local dist\ncompute longest all reduce max c_lengths inputs local\ncompute "
      "shortest all reduce min c_lengths inputs local\nvariable stretch equal "
      "(abs(c_longest/{0}-1)+abs(c_shortest/{0}-1))/2\n",
      length);
}

class RodSpace : public Workspace {
 public:
  explicit RodSpace(int atoms, double length = 1.2, bool is_ring = false) {
    write("rods.mol", rod_molecule(atoms, length, is_ring));
  }

  /// The means of formulas over 16 blocks of steps, after as many steps as in two of them.
  [[nodiscard]] std::vector<Estimate> means(const std::string& deck, const std::vector<std::string>& formulas,
                                            int block, int every = 5) const {
    std::string lines;
    std::string names;
    for (std::size_t k = 0; k < formulas.size(); ++k) {
      lines += fmt::format("variable m{} equal {}\n", k, formulas[k]);
      names += fmt::format(" v_m{}", k);
    }
    run(fmt::format("{}{}run {}\nfix mean all ave/time {} {} {}{} file means\nrun {}", deck, lines, 2 * block,
                    every, block / every, block, names, 16 * block));
    const Numbers rows = numbers_in(read("means"));
    REQUIRE(rows.size() == 16);
    std::vector<Estimate> all;
    for (std::size_t k = 0; k < formulas.size(); ++k) {
      std::vector<double> column;
      for (const std::vector<double>& row : rows) column.push_back(row[k + 1]);
      all.emplace_back(column);
    }
    return all;
  }
};

/// The estimate must also be good enough to tell.
void check_rod_mean(const Estimate& estimate, double exact, double resolution) {
  CHECK_THAT(estimate.mean, WithinAbs(exact, 4 * estimate.error));
  CHECK(4 * estimate.error < resolution);
}

const std::string one_dimer =
    "atom_style bond\nregion box block 0 9 0 9 0 9\ncreate_box 2 box bond/types 1\ncreate_atoms 1 single 8.5 "
    "4 "
    "4\ncreate_atoms 2 single 0.7 4 4\nmass 1 1\nmass 2 3\nbond_style harmonic\nbond_coeff 1 50 "
    "1.2\ncreate_bonds single/bond 1 1 2\n";

TEST_CASE("a gas of rigid dimers presses only by their centres' motion, at step 0 as at step 1") {
  const std::string style = GENERATE("shake", "rattle");
  const Outcome outcome = RodSpace(2).run(
      rod_gas(3) +
          "fix move all nve\nfix tangent all rattle 1e-10 20 0 b 1\nrun 0\nunfix tangent\ntimestep "
          "0.001\nfix hold "
          "all " +
          style +
          " 1e-10 20 0 b 1\ncompute each all chunk/atom molecule\nvariable px atom mass*vx\nvariable py atom "
          "mass*vy\nvariable pz atom mass*vz\ncompute p all reduce/chunk each sum v_px v_py v_pz\nvariable "
          "squares vector (c_p[1]^2+c_p[2]^2+c_p[3]^2)/4\nvariable ideal equal "
          "sum(v_squares)/(3*vol)\ncompute stress all stress/atom NULL\ncompute sum all reduce sum "
          "c_stress[*3]\nvariable split equal -sum(c_sum)/(3*vol)\nprint \"RESULT before "
          "$(press:%.17g)\"\nthermo_style custom step press v_ideal v_split\nthermo_modify norm no format "
          "float %.15g\nthermo 1\nrun 2",
      2);
  const Numbers rows = outcome.thermo();
  REQUIRE(rows.size() == 4);
  for (std::size_t k = 1; k < rows.size(); ++k) {
    CHECK_THAT(rows[k][1], WithinRel(rows[k][2], 1e-5));
    CHECK_THAT(rows[k][3], WithinRel(rows[k][1], 1e-12));
  }
  CHECK_THAT(outcome.result("before"), WithinRel(rows[1][1], 1e-8));
}

// Corrections along the new bond would take a share of order (omega dt)^2 of the energy in each step.
TEST_CASE("a dimer across a face, with wrong image flags, spins for ever at a long timestep") {
  const std::string style = GENERATE("shake", "rattle");
  const Outcome outcome = run_deck(
      one_dimer +
      "set atom 1 vy 0.9 image 3 0 -2\nset atom 2 vy -0.3\ntimestep 0.2\nfix move all nve\nfix hold all " +
      style + " 1e-10 20 0 b 1\n" + watch_lengths(1.2) + "run 200" +
      results_of({{"energy", "2*ke"}, {"stretch", "v_stretch"}, {"bond", "ebond"}}));
  CHECK_THAT(outcome.result("energy"), WithinRel(0.54, 1e-9));
  CHECK(outcome.result("stretch") < 1e-13);
  CHECK(outcome.result("bond") == 0);
}

TEST_CASE("an atom that is frozen, or that nothing moves, is the pivot of a pendulum") {
  const std::string pivot =
      GENERATE("fix move bob nve\n", "fix move all nve\nfix pin pivot freeze/axes x y z\n");
  const std::string style = GENERATE("shake", "rattle");
  // From the horizontal, a quarter period is K(1/2) sqrt(l / g).
  const double quarter = 1.8540746773013719 * std::sqrt(1.2 / 2.5);
  const Outcome outcome = run_deck(
      one_dimer + "group pivot id 1\ngroup bob id 2\nfix fall all gravity 2.5 vector 0 -1 0\n" + pivot +
      fmt::format(
          "fix hold all {} 1e-10 20 0 b 1\ntimestep {}\ncompute bob bob temp\ncompute_modify bob extra/dof "
          "0\nrun 1000",
          style, quarter / 1000) +
      results_of({{"pivot", "y[1]"}, {"across", "x[2]"}, {"speed", "vx[2]"}, {"temperature", "c_bob"}}));
  CHECK(outcome.result("pivot") == 4);
  CHECK_THAT(outcome.result("across"), WithinAbs(8.5, 1e-5));
  CHECK_THAT(outcome.result("speed"), WithinRel(-std::sqrt(2 * 2.5 * 1.2), 1e-5));
  CHECK_THAT(outcome.result("temperature"), WithinRel(3 * 2 * 2.5 * 1.2 / 2, 1e-5));
}

TEST_CASE("a constraint takes its degree of freedom mostly from the lighter atom") {
  const Outcome outcome =
      RodSpace(2).run(rod_gas(2) +
                          "group light type 1\ncompute heat light temp\ncompute_modify heat extra/dof "
                          "0\ncompute energy light "
                          "ke\nfix hold all shake 1e-8 20 0 t 1\n" +
                          results_of({{"light", "2*c_energy/c_heat"}, {"all", "2*ke*atoms/temp"}}),
                      2);
  CHECK_THAT(outcome.result("light"), WithinRel(8 * (3 - 0.75), 1e-12));
  CHECK_THAT(outcome.result("all"), WithinRel(8 * 5 - 3.0, 1e-12));
}

TEST_CASE("under each bath, rigid dimers have its temperature and the pressure of an ideal gas") {
  const std::string dpd = "pair_style dpd/tstat 1.3 1.3 4 5\npair_coeff * * 10\n";
  const auto [style, dynamics] = GENERATE_COPY(table<std::string, std::string>(
      {{"shake", "fix move all nve\nfix bath all langevin 1.3 1.3 0.2 5\n"},
       {"rattle", "fix move all nve\nfix bath all langevin 1.3 1.3 0.2 5\n"},
       {"shake", "fix bath all gjf 1.3 1.3 0.1 5\n"},
       {"shake", "fix bath all gjf 1.3 1.3 0.1 5 scale 2 4\n"},
       {"rattle", dpd + "fix move all mvv/dpd 0.65\n"},
       {"shake",
        "timestep 0.02\nfix move all nve\nfix fluid all lb/fluid 1 5 1 dx $(lx/5) gamma 10 noise 1.3 5\n"}}));
  CAPTURE(style, dynamics);
  const std::vector<Estimate> means =
      RodSpace(2).means(rod_gas(4) + "timestep 0.04\n" + (matches(dynamics, "dpd") ? "timestep 0.01\n" : "") +
                            dynamics + "fix hold all " + style +
                            " 1e-8 20 0 b 1\ncompute rods all pressure NULL fix\n" + watch_lengths(1.2),
                        {"2*ke*atoms/(5*64*1.3)", "c_rods*vol/(64*1.3)", "v_stretch"}, 300, 2);
  // Pair friction leaves the centre of mass at rest.
  check_rod_mean(means[0], matches(dynamics, "dpd") ? 317. / 320 : 1, 0.07);
  check_rod_mean(means[1], -2. / 3, 0.25);
  CHECK(means[2].mean < 1e-12);
}

TEST_CASE("each form of gjf holds the lengths from the first step on, however strong its friction") {
  const std::string keywords = GENERATE("", "tally yes", "vel vfull", "method 2 vel vfull scale 2 3");
  const Numbers rows =
      RodSpace(3)
          .run(rod_gas(2) + "fix hold all shake 1e-12 20 0 b 1\nfix bath all gjf 1.3 1.3 0.01 5 " + keywords +
               "\n" + watch_lengths(1.2) + "thermo_style custom v_stretch\nthermo 1\nrun 5")
          .thermo();
  REQUIRE(rows.size() == 6);
  for (const std::vector<double>& row : rows) CHECK(row[0] < 1e-12);
}

TEST_CASE("under a barostat, a gas of rigid dimers has the volume of as many atoms") {
  const auto [style, barostat] = GENERATE(table<std::string, std::string>(
      {{"rattle", "nph iso 0.013 0.013 3 ptemp 1.3\nfix bath all langevin 1.3 1.3 1 5"},
       {"shake", "nph iso 0.013 0.013 3 ptemp 1.3\nfix bath all gjf 1.3 1.3 1 5"},
       {"shake", "npt/langevin 1.3 1.3 0.013 0.013 5 piston 1e-5 gamma0 3 gammav 1e-5"},
       {"rattle", "npt/langevin 1.3 1.3 0.013 0.013 5 piston 1500 gamma0 3 gammav 1000 barostat mtk"}}));
  CAPTURE(style, barostat);
  const std::vector<Estimate> means =
      RodSpace(2).means(rod_gas(3) + "timestep 0.03\nfix hold all " + style +
                            " 1e-8 20 0 b 1\nfix move all " + barostat + "\n" + watch_lengths(1.2),
                        {"2*ke*atoms/(5*27*1.3)", "vol*0.013/(28*1.3)", "v_stretch"}, 800);
  check_rod_mean(means[0], 1, 0.05);
  check_rod_mean(means[1], 1, 0.12);
  CHECK(means[2].mean < 3e-3);
}

// Rigid bonds weight the shapes by the root of a determinant, which stiff springs do not. It is even in each
// cosine, so the bonds of a chain are uncorrelated all the same.
TEST_CASE("a bead-rod trimer has Kramers' distribution of angles") {
  const std::vector<Estimate> means = RodSpace(3).means(
      rod_gas(6) +
          "mass 1 4\nmass 2 1\ntimestep 0.04\nfix hold all shake 1e-8 20 0 b 1\nfix bath all gjf 1.3 1.3 2 "
          "5\ncompute each all chunk/atom molecule\nvariable side atom (id-1)%3-1\ncompute u all "
          "property/atom xu yu "
          "zu\nvariable x atom v_side*c_u[1]\nvariable y atom v_side*c_u[2]\nvariable z atom "
          "v_side*c_u[3]\ncompute "
          "span all reduce/chunk each sum v_x v_y v_z\nvariable squares vector "
          "((c_span[1]^2+c_span[2]^2+c_span[3]^2)/(2*1.2^2)-1)^2\n",
      {"ave(v_squares)"}, 200, 20);
  // The weight is sqrt(1 - a^2 cos^2), where a is the end's share of the mass of an end and the middle.
  const double a = 0.8;
  const double root = std::sqrt(1 - a * a);
  const double exact = (std::asin(a) + a * root * (2 * a * a - 1)) / (4 * a * a * (std::asin(a) + a * root));
  check_rod_mean(means[0], exact, (1. / 3 - exact) / 2);
}

TEST_CASE("the ends of a freely jointed bead-rod chain are sqrt(bonds) lengths apart") {
  const std::vector<Estimate> means = RodSpace(9).means(
      rod_gas(4) +
          "mass 2 1\ntimestep 0.03\nfix hold all shake 1e-8 20 0 b 1\nfix bath all gjf 1.3 1.3 2 5\ncompute "
          "each all "
          "chunk/atom molecule\nvariable side atom (id%9==0)-(id%9==1)\ncompute u all property/atom xu yu "
          "zu\nvariable "
          "x atom v_side*c_u[1]\nvariable y atom v_side*c_u[2]\nvariable z atom v_side*c_u[3]\ncompute span "
          "all "
          "reduce/chunk each sum v_x v_y v_z\nvariable squares vector c_span[1]^2+c_span[2]^2+c_span[3]^2\n",
      {"ave(v_squares)/(8*1.2^2)"}, 400, 20);
  check_rod_mean(means[0], 1, 0.08);
}

TEST_CASE("a long chain or ring, far from its lengths and around the box, is held in a few iterations") {
  const bool is_ring = GENERATE(false, true);
  const Outcome outcome =
      RodSpace(2000, is_ring ? 1.1 : 1.15, is_ring)
          .run(
              "atom_style bond\nregion box block 0 40 0 40 0 40\ncreate_box 2 box bond/types 1\nmolecule "
              "rods "
              "rods.mol\ncreate_atoms 0 single 5 5 5 mol rods 5\nmass 1 1\nmass 2 3\nbond_style "
              "zero\nbond_coeff 1 "
              "1.2\ndisplace_atoms all random 0.3 0.3 0.3 7\nvelocity all create 1.3 4\nfix move all "
              "nve\nfix hold all "
              "rattle 1e-10 6 0 b 1\n" +
                  watch_lengths(1.2) +
                  "thermo_style custom ke v_stretch\nthermo_modify format float %.15g\nthermo 8\nrun 40",
              is_ring ? 3 : 1);
  CHECK(matches(outcome.output, "1 = # of larger clusters"));
  const Numbers rows = outcome.thermo();
  REQUIRE(rows.size() == 6);
  for (const std::vector<double>& row : rows) {
    CHECK_THAT(row[0], WithinRel(rows[0][0], 1e-4));
    CHECK(row[1] < 1e-10);
  }
}

TEST_CASE("a sheet of rods, whose factors fill in, keeps its lengths and its energy") {
  const Numbers rows =
      run_deck(
          "atom_style bond\nlattice sc 1\nregion box block -2 9 -2 9 -2 9\nregion sheet block 0 6.5 0 6.5 0 "
          "0.5\ncreate_box 1 box bond/types 1\ncreate_atoms 1 region sheet\nmass 1 2\npair_style soft "
          "1.2\npair_coeff "
          "* * 3\nbond_style zero\nbond_coeff 1 1\ncreate_bonds many all all 1 0.9 1.1\nvelocity all create "
          "1 4\nfix "
          "move all nve\nfix hold all rattle 1e-12 10 0 b 1\ntimestep 0.002\n" +
              watch_lengths(1) +
              "thermo_style custom etotal v_stretch\nthermo_modify format float %.15g\nthermo 100\nrun 500",
          2)
          .thermo();
  REQUIRE(rows.size() == 6);
  for (const std::vector<double>& row : rows) {
    CHECK_THAT(row[0], WithinRel(rows[0][0], 1e-4));
    CHECK(row[1] < 1e-11);
  }
}

TEST_CASE("the energy of a bead-rod melt scatters by dt squared, and does not drift") {
  const auto errors_at = [](int steps) {
    const Numbers rows =
        run_deck(
            fmt::format(
                "include melt10.inc\nangle_coeff 1 1.5\nfix move all nve\nfix hold all rattle 1e-10 20 0 b "
                "1\nrun 0\nthermo_style custom etotal\nthermo_modify format float %.15g\ntimestep {}\nthermo "
                "{}\nrun {}",
                3.0 / steps, steps / 50, steps))
            .thermo();
    double largest = 0;
    for (std::size_t k = 1; k < rows.size(); ++k)
      largest = std::max(largest, std::abs(rows[k][0] - rows[1][0]));
    return largest;
  };
  const double coarse = errors_at(500);
  CHECK(coarse < 1e-3);
  CHECK(errors_at(1000) < coarse / 2.5);
}

TEST_CASE("constraints hold in SI units, and in two dimensions") {
  const Outcome si = RodSpace(5, 2e-10).run(
      "units si\natom_style bond\nregion box block 0 3e-9 0 3e-9 0 3e-9\ncreate_box 2 box bond/types "
      "1\nmolecule rods "
      "rods.mol\ncreate_atoms 0 random 9 3 NULL mol rods 5\nmass * 2e-26\nbond_style zero\nbond_coeff 1 "
      "2.1e-10\nvelocity all create 300 4\ntimestep 5e-15\nfix move all nve\nfix hold all shake 1e-10 20 0 b "
      "1\n" +
      watch_lengths(2.1e-10) + "run 100" + results_of({{"stretch", "v_stretch"}}));
  CHECK(si.result("stretch") < 1e-10);
  const Outcome flat = RodSpace(5).run(
      "dimension 2\natom_style bond\nregion box block 0 20 0 20 -0.5 0.5\ncreate_box 2 box bond/types "
      "1\nmolecule rods "
      "rods.mol\ncreate_atoms 0 random 9 3 NULL mol rods 5\nmass * 2\nbond_style zero\nbond_coeff 1 1.2\nfix "
      "hold all "
      "rattle 1e-10 20 0 b 1\nvelocity all create 1 4\nfix move all nve\n" +
      watch_lengths(1.2) + "run 100" +
      results_of({{"stretch", "v_stretch"}, {"height", "bound(all,zmax)"}, {"freedoms", "2*ke*atoms/temp"}}));
  CHECK(flat.result("stretch") < 1e-10);
  CHECK(flat.result("height") == 0);
  CHECK_THAT(flat.result("freedoms"), WithinRel(9 * (10 - 4) - 2.0, 1e-12));
}

TEST_CASE("a minimization holds the distances by springs") {
  const Outcome outcome = run_deck(
      one_dimer +
          "group a id 1\ngroup b id 2\nfix a a addforce -3 0 0\nfix b b addforce 3 0 0\nfix_modify a energy "
          "yes\nfix_modify b energy yes\nfix hold all shake 1e-4 20 0 b 1 kbond 1000\nthermo_modify norm "
          "no\nminimize 0 "
          "1e-6 100 1000\n" +
          results_of({{"length", "x[2]+9-x[1]"}, {"energy", "f_hold"}, {"virial", "pxx*vol"}}),
      2);
  const double stretch = 3. / 2000;
  CHECK_THAT(outcome.result("length"), WithinAbs(1.2 + stretch, 1e-8));
  CHECK_THAT(outcome.result("energy"), WithinRel(1000 * stretch * stretch, 1e-5));
  CHECK_THAT(outcome.result("virial"), WithinRel(-3 * (1.2 + stretch), 1e-5));
}

TEST_CASE("held links have no energy, stay in files, and act again after unfix") {
  const Workspace space;
  const auto energies = [](const std::string& when) { return results_of({{when, "ebond+eangle"}}); };
  const Outcome outcome =
      space.run("include twisted.inc\n" + energies("free") +
                    "write_data free.data\nfix hold all shake 1e-8 20 0 b * a *\n" + energies("held") +
                    "write_data held.data\nwrite_restart held.restart\nunfix hold\n" + energies("freed") +
                    "clear\nread_restart held.restart\n" + energies("read"),
                2);
  CHECK(outcome.result("free") > 0.1);
  CHECK(outcome.result("held") == 0);
  CHECK(outcome.result("freed") == outcome.result("free"));
  CHECK(outcome.result("read") == outcome.result("free"));
  CHECK(space.read("held.data") == space.read("free.data"));
}

TEST_CASE("molecules that are inserted in a run are held, and gain no speed from their wrong lengths") {
  const Outcome outcome = RodSpace(4, 1.3).run(
      "atom_style bond\nregion box block 0 20 0 20 0 20\ncreate_box 2 box bond/types 1\nmolecule rods "
      "rods.mol\nmass * "
      "2\nbond_style harmonic\nbond_coeff 1 50 1.2\nfix move all nve\nfix hold all shake 1e-10 20 0 b 1 mol "
      "rods\nfix "
      "rain all deposit 5 0 3 7 region box mol rods shake hold\n" +
          watch_lengths(1.2) + "run 20" +
          results_of({{"atoms", "atoms"}, {"stretch", "v_stretch"}, {"ke", "ke"}}),
      3);
  CHECK(outcome.result("atoms") == 20);
  CHECK(outcome.result("stretch") < 1e-10);
  CHECK(outcome.result("ke") < 1e-12);
}

TEST_CASE("a rerun of rounded positions gives the pressures of the run") {
  const Numbers rows = RodSpace(3)
                           .run(rod_gas(2) +
                                    "fix move all nve\nfix hold all rattle 1e-10 20 0 b 1\ndump frames all "
                                    "custom 10 frames id x y z vx vy vz\nthermo_style custom press\nthermo "
                                    "10\nrun 20\nundump frames\nunfix move\nrerun frames dump x y z vx vy vz",
                                2)
                           .thermo();
  REQUIRE(rows.size() == 6);
  for (std::size_t k = 0; k < 3; ++k) CHECK_THAT(rows[k + 3][0], WithinRel(rows[k][0], 1e-4));
}

TEST_CASE("the log has the clusters, the held atoms and the statistics") {
  const std::string output =
      RodSpace(3)
          .run(rod_gas(2) + "fix move all nve\nfix hold all rattle 1e-10 20 4 m 3.05\nrun 5", 3)
          .output;
  CAPTURE(output);
  CHECK(matches(output, "RATTLE clusters ...\n +0 = # of size 2 clusters\n +8 = # of size 3"));
  CHECK(matches(output, R"(24 +move \(nve\).*\n +24 +of all these are held by hold \(rattle\))"));
  for (const char* step : {"0", "4"}) {
    CHECK(matches(
        output,
        fmt::format(R"(RATTLE stats \(type/ave/delta/count\) on step {}\nBond:   1   1.2 .* 16\n)", step)));
  }
  CHECK(matches(
      run_deck(one_dimer +
               "fix move all nve\nfix stop all setforce 0 0 0\nfix hold all shake 1e-4 9 0 b 1\nrun 0")
          .output,
      "WARNING: fix hold .* after fix stop .* atom 1 and 1 more; .*freeze/axes"));
}

TEST_CASE("what constraints cannot do is refused, on any ranks") {
  const std::string hold = "fix hold all shake 1e-8 20 0 b 1\n";
  const std::string melt = "include melt10.inc\n";
  const auto [deck, message] = GENERATE_COPY(table<std::string, std::string>(
      {{"include liquid.inc\n" + hold, "atom_style atomic has none"},
       {one_dimer + "fix hold all shake 1e-8 20 0 b 2", "bond type"},
       {one_dimer + "fix hold all shake 1e-8 20 0", "add b, t or m"},
       {one_dimer + "bond_style zero\nbond_coeff 1\n" + hold + "run 0",
        "type 1, and bond_style zero gives them no r0"},
       {one_dimer + "bond_coeff 1 1 5\n" + hold + "run 0", "half the periodic box"},
       {one_dimer + "set atom 2 x 8.5\n" + hold + "run 0", "atoms 1 and 2; check their positions"},
       {one_dimer + "set atom 2 vy 900\nfix move all nve\n" + hold + "run 9",
        "step 0: .*atoms 1 and 2; .*timestep"},
       {melt +
            "fix move all nve\nfix kick all addforce 0 0 v_kick\nvariable kick atom "
            "(id==75)*(step==3)*1e6\n" +
            hold + "run 9",
        "step 3: .*does not converge .* 75.*in a cluster of 10 atoms"},
       {melt + "angle_style harmonic\nangle_coeff 1 5 180\nfix hold all shake 1e-8 20 0 b 1 a 1\nrun 0",
        "straight angles"},
       {melt + hold + "fix move all brownian 1 5\nrun 0",
        "cannot hold atom 1 and 799 more under fix move .*inertia"},
       {melt + hold + "fix move all nve/noforce\nrun 0", "does not follow the forces"},
       {melt + hold + "fix more all rattle 1e-8 20 0 t 2\nrun 0", "both hold atom"},
       {melt + "fix hold all rattle 1e-8 20 0 b 1\nfix bath all gjf 1 1 1 5\nrun 0", "use fix shake"},
       {melt + "region half block 0 5 INF INF INF INF\ngroup some dynamic all region half\nfix hold some "
               "shake 1e-8 20 0 b 1\nrun 0",
        "dynamic group"}}));
  for (const int ranks : {1, 2}) {
    const Outcome outcome = Workspace().attempt(deck, ranks);
    CAPTURE(outcome.output);
    CHECK(outcome.status == 1);
    CHECK(matches(outcome.output, "ERROR: .*" + message));
  }
}

}  // namespace
}  // namespace mote::test
