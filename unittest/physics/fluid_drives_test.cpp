// The lattice Boltzmann fluid under drives that vary in time and space, against closed forms.
#include <complex>
#include <numbers>
#include <span>

#include "support/fluid.h"

namespace mote::test {
namespace {

TEST_CASE("an oscillating plate has Stokes's boundary layer, and feels its stress") {
  const Solvent solvent = GENERATE(from_range(solvents));
  constexpr double nu = 0.15;
  constexpr int period = 400;
  constexpr int height = 40;
  const double speed = 1e-3 * solvent.speed();
  const Numbers rows =
      run_deck("boundary p p f\n" + solvent.box({1, 1, height}) +
               fmt::format("variable plate equal swiggle(0,{},{})\n", speed, period * solvent.step) +
               solvent.fix(1, nu, "zwall_velocity v_plate 0") + solvent.probe("near", {0, 0, 1}) +
               solvent.probe("far", {0, 0, 6}) +
               "thermo_style custom step c_near[2] c_far[2] f_fluid[1][2]\nthermo_modify format float "
               "%.12g\nthermo 50\nrun 6000")
          .thermo();
  const double omega = 2 * std::numbers::pi / period;
  const std::complex<double> k = std::sqrt(std::complex<double>(0, omega / nu));
  for (const std::vector<double>& row : std::span(rows).last(8)) {
    const auto wave = [&](double z, double time) {
      return std::exp(std::complex<double>(0, omega * time) - k * z);
    };
    CAPTURE(solvent.units, row[0]);
    // The layer is 4.4 cells deep, and the errors go with the square of the spacing.
    CHECK_THAT(row[1], WithinAbs(speed * wave(1.5, row[0]).imag(), 0.01 * speed));
    CHECK_THAT(row[2], WithinAbs(speed * wave(6.5, row[0]).imag(), 0.01 * speed));
    const double stress = 1e-3 * nu * solvent.force();
    CHECK_THAT(row[3], WithinAbs(-stress * (k * wave(0, row[0] - 0.5)).imag(), 0.02 * stress * std::abs(k)));
  }
}

TEST_CASE("between a turning cylinder and a fixed one, the flow and the torques are Taylor and Couette's") {
  const Solvent& solvent = solvents[GENERATE(0, 1)];
  const double dx = solvent.spacing;
  constexpr double inner = 10.25;
  constexpr double outer = 22.2;
  constexpr double nu = 0.3;
  constexpr double omega = 1e-5;
  const Outcome outcome =
      run_deck(solvent.box({47, 47, 1}) +
                   fmt::format("region rotor cylinder z {0} {0} {1} INF INF\nregion housing cylinder z {0} "
                               "{0} {2} INF INF side out\n"
                               "variable ux atom -{3}*(y-{0})\nvariable uy atom {3}*(x-{0})\n",
                               23.5 * dx, inner * dx, outer * dx, omega / solvent.step) +
                   solvent.fix(1, nu, "wall rotor v_ux v_uy 0 wall housing 0 0 0") +
                   solvent.probe("gap", {23 + 15, 23, 0}) +
                   // The sudden start leaves a part that changes sign with every step, and decays slowly.
                   "fix torques all ave/time 1 2 900 f_fluid[1][6] f_fluid[2][6]\nrun 900" +
                   results_of({{"u", "c_gap[2]"},
                               {"rotor", "f_torques[1]"},
                               {"housing", "f_torques[2]"},
                               {"side", "f_fluid[1][1]"},
                               {"mass", "f_fluid[2]"}}),
               3);
  const double rotor2 =
      333 / std::numbers::pi;  // the squared radius of a disc as large as the nodes it covers
  const double b = omega * rotor2 * outer * outer / (outer * outer - rotor2);
  const double torque = 4 * std::numbers::pi * nu * b * solvent.force() * dx;
  // The stairs of the surface move the radius by a tenth of a cell, which is 2.5% of both.
  CHECK_THAT(outcome.result("u"), WithinRel(b * (1. / 15 - 15 / (outer * outer)) * solvent.speed(), 0.025));
  CHECK_THAT(outcome.result("rotor"), WithinRel(-torque, 0.025));
  CHECK_THAT(outcome.result("housing"), WithinRel(-outcome.result("rotor"), 1e-4));
  CHECK_THAT(outcome.result("side"), WithinAbs(0, 1e-6 * torque / dx));
  const double nodes = outcome.result("mass") / solvent.mass();
  CHECK_THAT(nodes, WithinAbs(std::round(nodes), 1e-9));
}

TEST_CASE("a body force that varies in space and time drives Kolmogorov's flow") {
  const auto [which, nevery] = GENERATE(table<int, int>({{0, 1}, {1, 3}, {2, 1}}));
  const Solvent& solvent = solvents[which];
  constexpr double nu = 0.2;
  constexpr double k = 2 * std::numbers::pi / 32;
  constexpr double omega = 2 * std::numbers::pi / 300;
  constexpr double push = 1e-6;
  const Numbers rows =
      run_deck(
          solvent.box({5, 32, 2}, nevery) +
              fmt::format("variable swing equal cos({}*time)\nvariable a atom {}*sin({}*y)*v_swing\n",
                          omega / solvent.step, push * solvent.speed() / solvent.step, k / solvent.spacing) +
              solvent.fix(nevery, nu, "bodyforce v_a 0 0") + solvent.probe("at", {4, 5, 1}) +
              fmt::format(
                  "thermo_style custom step c_at[1]\nthermo_modify format float %.12g\nthermo {}\nrun {}",
                  40 * nevery, 400 * nevery),
          2)
          .thermo();
  const std::complex<double> amplitude =
      push * sin(5.5 * k) * solvent.speed() / std::complex<double>(nu * k * k, omega);
  for (const std::vector<double>& row : rows) {
    const double time = row[0] / nevery;
    CAPTURE(solvent.units, time);
    const double exact = (amplitude * (std::polar(1.0, omega * time) - std::exp(-nu * k * k * time))).real();
    CHECK_THAT(row[1], WithinAbs(exact, 0.005 * std::abs(amplitude)));
  }
}

TEST_CASE("a second line with the same ID keeps the flow, unless it sets one or has another lattice") {
  const Solvent& solvent = solvents[0];
  const double a = 1e-5 * solvent.speed() / solvent.step;
  const std::string driven =
      solvent.box({4, 4, 6}) + fmt::format("region slab block INF INF INF INF INF {}\n", solvent.spacing) +
      solvent.fix(1, 0.2, fmt::format("bodyforce {} 0 0", a)) + solvent.probe("at", {1, 1, 3}) + "run 21\n";
  const double reached = 21 * a * solvent.step;
  const auto speed_after = [&](const std::string& lines) {
    return value_after(driven + lines, "c_at[1]", 2);
  };
  CHECK_THAT(speed_after(solvent.fix(1, 0.5, "") + "run 7"), WithinRel(reached, 1e-10));
  CHECK_THAT(speed_after(solvent.fix(2, 0.2, fmt::format("bodyforce {} 0 0", -a)) + "run 42"),
             WithinRel(-reached, 1e-10));
  CHECK_THAT(speed_after(solvent.fix(1, 0.2, "wall slab 0 0 0") + "run 1"), WithinRel(reached, 1e-10));
  CHECK(speed_after(solvent.fix(1, 0.2, "velocity 0 0 0") + "run 1") == 0);
  CHECK(speed_after(fmt::format("fix fluid all lb/fluid 1 9 {} dx {}\nrun 1", solvent.density,
                                2 * solvent.spacing)) == 0);
  CHECK_THAT(value_after(driven + solvent.fix(1, 0.2, "wall slab 0 0 0") + "run 3\n" +
                             solvent.fix(1, 0.2, "") + "run 3",
                         "f_fluid[2]"),
             WithinRel(96 * solvent.mass(), 1e-12));
}

TEST_CASE("a drive can hold a flow rate, by reading the fluid") {
  const Solvent& solvent = solvents[0];
  const double wanted = 0.01 * solvent.speed();
  const std::string deck =
      "boundary p p f\n" + solvent.box({2, 2, 8}) +
      fmt::format("variable a equal (f_fluid[6]+0.2*({}*f_fluid[2]-f_fluid[3])/dt)/f_fluid[2]\n", wanted) +
      solvent.fix(1, 0.2, "bodyforce v_a 0 0");
  CHECK_THAT(value_after(deck + "run 600", "f_fluid[3]/f_fluid[2]"), WithinRel(wanted, 1e-6));
}

}  // namespace
}  // namespace mote::test
