// Styles that each hold alone must hold together too, or say that they do not.
#include "support/averages.h"

namespace mote::test {
namespace {

/// Atoms without forces, of mass 1.7, in a cube of that edge.
std::string ideal_gas(int atoms, double edge, const std::string& before = "") {
  return fmt::format(
             "{0}\nregion box block 0 {1} 0 {1} 0 {1}\ncreate_box 1 box\ncreate_atoms 1 random {2} 11 NULL\n",
             before, edge, atoms) +
         "mass 1 1.7\n";
}

bool warns(const std::string& deck, const std::string& pattern) {
  return matches(run_deck(deck).output, "WARNING: .*" + pattern);
}

TEST_CASE("between mirrors, gjf keeps an ideal gas uniform and at its temperature") {
  const std::string options = GENERATE("", "method 2 tally yes");
  const std::vector<Estimate> means = block_means(
      ideal_gas(2000, 1, "boundary f p p") +
          "timestep 0.02\nfix mirrors all wall/reflect xlo EDGE xhi EDGE\nfix bath all gjf 1.3 1.3 0.05 3 " +
          options +
          "\nregion edge block 0.02 0.98 INF INF INF INF side out\ncompute vx2 all reduce avesq vx\n",
      {"count(all,edge)/80", "1.7*c_vx2"}, 200);
  check_near(means[0], 1);
  check_near(means[1], 1.3);
}

TEST_CASE("gjf on half of the box brings both halves to its temperature, and warns of their densities") {
  const std::string bath =
      GENERATE("group left dynamic all region left\nfix bath left gjf 1.3 1.3 0.1 3\n",
               "compute in all temp/region left\nfix bath all gjf 1.3 1.3 0.1 3\nfix_modify bath temp in\n");
  const std::string deck = ideal_gas(2000, 2) +
                           "velocity all create 1.3 3 dist gaussian\ntimestep 0.02\nregion left block INF 1 "
                           "INF INF INF INF\nregion right block 1 INF INF INF INF INF\nfix move all nve\n" +
                           bath +
                           "variable heat atom 1.7*(vx^2+vy^2+vz^2)/3\ncompute left all reduce/region left "
                           "ave v_heat\ncompute right all reduce/region right ave v_heat\n";
  const std::vector<Estimate> means =
      block_means(deck, {"c_left", "c_right", "count(all,left)/count(all,right)"}, 400);
  check_near(means[0], 1.3);
  check_near(means[1], 1.3);
  check_near(means[2], sqrt(1.1));
  CHECK(warns(deck + "run 0", "raises their density by 4.9%"));
  CHECK_FALSE(warns(deck + "timestep 0.001\nrun 0", "density"));
}

TEST_CASE("langevin on half of the box warns of how hot the other half gets") {
  const std::string deck =
      ideal_gas(2000, 2) +
      "velocity all create 1.3 3 dist gaussian\ntimestep 0.02\nregion left block INF 1 INF INF INF "
      "INF\nregion right block 1.1 1.9 INF INF INF INF\n"
      "fix move all nve\ngroup left dynamic all region left\nfix bath left langevin 1.3 1.3 0.1 3\n"
      "variable heat atom 1.7*(vy^2+vz^2)/2\ncompute right all reduce/region right ave v_heat\n";
  check_near(block_means(deck, {"c_right"}, 400)[0], 1.3 / 0.9);
  CHECK(warns(deck + "run 0", "11% too hot outside"));
  CHECK_FALSE(warns(deck + "timestep 0.001\nrun 0", "hot"));
}

TEST_CASE(
    "beside a strong bath on other atoms, a barostat gives the gas its volume, in any order of the fixes") {
  const std::string barostat = GENERATE("nph iso 0.4 0.4 1 ptemp 1.3",
                                        "npt/langevin 1.3 1.3 0.4 0.4 5 piston 1e-4 gamma0 0 gammav 3e-4");
  const std::string start =
      ideal_gas(200, 8.7) +
      "group a id 1:100\ngroup b subtract all a\nvelocity all create 1.3 3\ntimestep 0.01\n";
  const std::string baths = "fix warm a langevin 1.3 1.3 0.5 3\nfix bath b langevin 1.3 1.3 0.02 3\n";
  const std::string first = start + "fix move a " + barostat + "\nfix rest b nve\n" + baths;
  const double volume = 201 * 1.3 / 0.4;
  const std::vector<Estimate> means = block_means(first, {"vol", fmt::format("(vol-{})^2", volume)}, 1500);
  check_near(means[0], volume);
  check_near(means[1], volume * 1.3 / 0.4);
  CHECK(value_after(first + "run 50", "vol") ==
        value_after(start + baths + "fix rest b nve\nfix move a " + barostat + "\nrun 50", "vol"));
}

TEST_CASE("beside a bath, nph cools the atoms of other integrators adiabatically as the box grows") {
  const Outcome outcome = run_deck(
      ideal_gas(200, 8.7) +
      "group a id 1:100\ngroup b subtract all a\nvelocity all create 1.3 3\nfix move a nph iso 0.1 0.1 1\n"
      "fix rest b nve\nfix bath a langevin 1.3 1.3 0.5 3\ncompute b b ke\nrun 0\nvariable first equal "
      "$(c_b:%.17g)\nrun 200" +
      results_of({{"cooled", "c_b/v_first"}, {"edge", "lx"}}));
  const double stretch = outcome.result("edge") / 8.7;
  CHECK(stretch > 1.1);
  // The second term is that of Martyna, Tobias and Klein.
  CHECK_THAT(outcome.result("cooled"), WithinRel(std::pow(stretch, -2 * (1 + 1. / 200)), 1e-3));
}

TEST_CASE("the noise of DPD does not heat a piston, and still counts in the shear stress") {
  const std::string gas =
      ideal_gas(100, 3.2) +
      "velocity all create 1.3 3\ntimestep 0.01\npair_style dpd/tstat 1.3 1.3 1 3\npair_coeff * * 20\n";
  const std::string piston = "fix move all npt/langevin 1.3 1.3 4 4 5 piston 3e-3 gamma0 0 gammav 0.02\n";
  const double volume = 101 * 1.3 / 4;
  const std::vector<Estimate> means =
      block_means(gas + piston, {"vol", fmt::format("(vol-{})^2", volume)}, 700);
  check_near(means[0], volume);
  check_near(means[1], volume * 1.3 / 4);
  CHECK(value_after(gas + piston + "run 0", "pxy") == value_after(gas + "fix move all nve\nrun 0", "pxy"));
}

TEST_CASE("under gjf, what the bias takes off falls freely") {
  const std::string bias = GENERATE("temp/com", "temp/partial 1 1 0", "temp/profile 1 1 1 x 1");
  const std::string velocity = GENERATE("vhalf", "vfull");
  const std::string deck = ideal_gas(50, 9) +
                           fmt::format(
                               "timestep 0.01\ncompute bias all {}\nfix fall all gravity 3 vector 0 0 1\nfix "
                               "bath all gjf 1 1 0.02 3 zero yes vel {}\nfix_modify bath temp bias\n",
                               bias, velocity) +
                           "run 40\nrun 60 forces recompute";
  CHECK_THAT(value_after(deck, "vcm(all,z)", 2), WithinRel(3.0, 1e-9));
}

TEST_CASE("a dipole turns with its ellipsoid, and without the keyword there is a warning") {
  const std::string start =
      "atom_style hybrid ellipsoid dipole\nregion box block 0 9 0 9 0 9\ncreate_box 1 box\ncreate_atoms 1 "
      "single 4 4 4\n"
      "set atom 1 shape 2 2 4 mass 2.5 dipole 1.5 0 0 angmom 0 0 0.7\ncompute mu all property/atom mux "
      "muy\ntimestep 0.001\n";
  const Outcome outcome = run_deck(start + "fix move all nve/asphere update dipole\nrun 1000" +
                                   results_of({{"x", "c_mu[1][1]"}, {"y", "c_mu[1][2]"}}));
  CHECK_THAT(outcome.result("x"), WithinRel(1.5 * cos(0.7), 1e-6));
  CHECK_THAT(outcome.result("y"), WithinRel(1.5 * sin(0.7), 1e-6));
  CHECK_FALSE(matches(outcome.output, "WARNING"));
  CHECK(warns(start + "fix move all nve/asphere\nrun 1", "not their dipoles.*'update dipole'"));
  CHECK(warns(start + "fix move all brownian/asphere 1 3\nrun 1", "not their dipoles.*'dipole x y z'"));
}

TEST_CASE("vel maxwell gives Brownian atoms the bath's temperature and the drift, on the same path") {
  const auto [style, size, fix, rotation] =
      GENERATE(table<std::string, std::string, std::string, std::string>(
          {{"sphere", "diameter 3", "brownian/sphere 300 3 gamma_t 40 gamma_r 90", "temp/sphere"},
           {"ellipsoid", "shape 2 3 5",
            "brownian/asphere 300 3 gamma_t_eigen 40 40 40 gamma_r_eigen 70 80 90", "temp/asphere"}}));
  constexpr int atoms = 4000;
  const std::string deck = fmt::format(
      "units real\natom_style {}\nregion box block 0 99 0 99 0 99\ncreate_box 1 box\ncreate_atoms 1 random "
      "{} 11 NULL\nset group all {} mass 40\n"
      "compute heat all temp/com\ncompute spin all {} dof rotate\nfix push all addforce 500 0 0\nfix move "
      "all {}",
      style, atoms, size, rotation, fix);
  const Outcome outcome =
      run_deck(deck + " vel maxwell\nrun 5" +
               results_of({{"T", "c_heat"}, {"spin", "c_spin"}, {"drift", "vcm(all,x)"}, {"x", "x[7]"}}));
  CHECK_THAT(outcome.result("T"), WithinRel(300, variance_tolerance(3 * atoms)));
  CHECK_THAT(outcome.result("spin"), WithinRel(300, variance_tolerance(3 * atoms)));
  constexpr double kcal = 4.184e-4;  // in g/mol A^2/fs^2
  CHECK_THAT(outcome.result("drift"),
             WithinAbs(kcal * 500 / 40, 4 * sqrt(kcal * 0.0019872 * 300 / (40 * atoms))));
  CHECK(outcome.result("x") == value_after(deck + "\nrun 5", "x[7]"));
}

TEST_CASE("a run with inertia warns if it starts from Brownian velocities") {
  const std::string brownian = ideal_gas(200, 9) + "timestep 0.001\nfix move all brownian 1 3";
  const std::string inertial = "fix move all nve\nrun 2";
  const std::string warning = "starts from the velocities that fix move .*vel maxwell";
  CHECK(warns(brownian + "\nrun 5\nunfix move\nvelocity all zero linear\n" + inertial, warning));
  CHECK(warns(brownian + "\nrun 5\nunfix move\nwrite_restart saved\nclear\nread_restart saved\n" + inertial,
              warning));
  CHECK(warns(brownian + "\nrestart 5 saved\nrun 7\nclear\nread_restart saved.5\n" + inertial, warning));
  CHECK_FALSE(warns(brownian + "\nrun 5\nunfix move\nvelocity all create 1 3\n" + inertial, warning));
  CHECK_FALSE(warns(brownian + " vel maxwell\nrun 5\nunfix move\n" + inertial, warning));
  CHECK_FALSE(warns(brownian + "\nrun 5\nrun 5", warning));
}

TEST_CASE("fixes that need inertia, or that are meant to hold atoms, warn on overdamped ones") {
  const std::string mover = GENERATE("brownian 1 3", "brownian/hi 1 3 viscosity 1 radius 0.1");
  const std::string start =
      ideal_gas(20, 9) + "group a id 1:10\ngroup b id 11:20\nfix move a " + mover + "\nfix other ";
  for (const std::string fix : {"setforce 0 0 0", "aveforce 0 0 0", "viscous 1", "momentum 1 linear 1 1 1",
                                "propel/self velocity 1"}) {
    CAPTURE(fix);
    CHECK(warns(start + "all " + fix + "\nrun 0", "fix other .*atom 1 and 9 more.*fix move"));
    CHECK_FALSE(warns(start + "b " + fix + "\nrun 0", "fix other"));
  }
}

TEST_CASE("a barostat warns if it measures other atoms than it thermostats, or too few for the pressure") {
  const std::string start = ideal_gas(200, 9) +
                            "velocity all create 1 3\ngroup a id 1:150\ngroup b subtract all a\nfix rest b "
                            "nve\nfix move a npt temp 1 1 0.5 iso 0.4 0.4 2\n";
  const std::string own = start + "compute own a temp\nfix_modify move temp own\n";
  CHECK(matches(run_deck(start + "run 1").output,
                "WARNING: fix move .*all atoms in group all, of which it does not move 50[^]*T = 1 as the "
                "mean over group all"));
  CHECK(warns(own + "run 1", "leaves out the kinetic energy of 50 moving atoms"));
  CHECK_FALSE(warns(own + "fix_modify move press thermo_press\nrun 1", ""));
  CHECK_FALSE(warns(own + "unfix rest\nrun 1", ""));

  const std::string membrane =
      ideal_gas(200, 9) + "fix move all npt temp 1 1 0.5 x 0.4 0.4 2 y 0.4 0.4 2 couple xy";
  CHECK(warns(membrane + "\nrun 0", "fluctuations are too large.*'pchain 0'"));
  CHECK_FALSE(warns(membrane + " pchain 0\nrun 0", ""));
}

}  // namespace
}  // namespace mote::test
