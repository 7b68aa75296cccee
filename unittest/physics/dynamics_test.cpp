#include <cmath>

#include "support/harness.h"

namespace mote::test {
namespace {

/// 4,000 free atoms of one type.
std::string free_atoms(const std::string& before, double mass, double length = 20) {
  return fmt::format(
      "{0}\nregion box block 0 {2} 0 {2} -{2} {2}\ncreate_box 1 box\ncreate_atoms 1 random 4000 1 NULL\nmass "
      "1 {1}\nfix move all nve\n",
      before, mass, length);
}

/// The standard error of a temperature from that many velocity components, each sampled for that many damping
/// times.
double temperature_error(double components, double damping_times) {
  return std::sqrt(2 / (components * damping_times));
}

TEST_CASE("velocity Verlet follows a harmonic bond, to second order") {
  const Workspace space;
  space.write("dimer.data",
              "dimer\n2 atoms\n1 bonds\n2 atom types\n1 bond types\n0 9 xlo xhi\n0 9 ylo yhi\n0 9 zlo zhi\n"
              "Masses\n1 2\n2 3\nAtoms\n1 1 1 3.9 1 1\n2 1 2 5.1 1 1\nBonds\n1 1 1 2\n");
  const auto error_with = [&](int steps) {
    const Numbers x = space.atoms_after(
        fmt::format("atom_style bond\nread_data dimer.data\nbond_style harmonic\nbond_coeff 1 7 0.9\n"
                    "fix move all nve\ntimestep {}\nrun {}",
                    1.5 / steps, steps),
        "x", 2);
    return x[1][0] - x[0][0] - (0.9 + 0.3 * std::cos(std::sqrt(14 / 1.2) * 1.5));
  };
  const double fine = error_with(400);
  CHECK(std::abs(fine) < 2e-5);
  CHECK_THAT(error_with(200) / fine, WithinAbs(4, 0.01));
}

TEST_CASE("a melt conserves energy and momentum without a bath") {
  const Workspace space;
  const std::string deck =
      "include melt10.inc\nangle_coeff 1 1.5\nvelocity all zero linear\ntimestep 0.002\nfix move all nve\n"
      "thermo_style custom etotal\nthermo_modify format float %.12g\nthermo 100\nrun 2000\n";
  const Numbers energies = space.run(deck, 3).thermo();
  for (const auto& row : energies) REQUIRE_THAT(row[0], WithinAbs(energies[0][0], 5e-4));
  double momentum = 0;
  for (const auto& atom : space.atoms_after(deck, "vx", 3)) momentum += atom[0];
  CHECK_THAT(momentum, WithinAbs(0, 1e-11));
}

TEST_CASE("langevin gives its temperature and Einstein's diffusion constant in every unit system") {
  struct Case {
    const char* units;
    double mass;
    double temperature;
    double damp;
    double kt_over_m;  ///< for T = 1 and m = 1, from the SI values of the units
  };
  constexpr double boltzmann = 1.380649e-23;
  constexpr double dalton = 1.66053907e-27;
  const Case c = GENERATE_COPY(
      values<Case>({{"lj", 2.5, 1.7, 0.4, 1},
                    {"real", 40, 310, 200, boltzmann / dalton * 1e-10},
                    {"metal", 63.5, 700, 0.3, boltzmann / dalton * 1e-4},
                    {"si", 3e-15, 295, 2e-7, boltzmann},
                    {"cgs", 3e-12, 295, 2e-7, boltzmann * 1e7},
                    {"electron", 12, 500, 30, boltzmann / dalton / std::pow(5.29177211e-11 / 1e-15, 2)},
                    {"micro", 3, 295, 0.2, boltzmann / 1e-15},
                    {"nano", 3, 295, 0.02, boltzmann / 1e-21}}));
  const double speed2 = c.kt_over_m * c.temperature / c.mass;
  const Outcome outcome =
      run_deck(free_atoms(fmt::format("units {}", c.units), c.mass, 30 * std::sqrt(speed2) * c.damp) +
               fmt::format("timestep {2}\nfix bath all langevin {0} {0} {1} 5\nrun 200\nreset_timestep "
                           "0\ncompute msd all msd\n"
                           "fix mean all ave/time 5 200 1000 c_thermo_temp\nrun 1000\nprint \"RESULT T "
                           "$(f_mean)\"\nprint \"RESULT msd $(c_msd[4])\"\n",
                           c.temperature, c.damp, c.damp / 25));
  CAPTURE(c.units);
  CHECK_THAT(outcome.result("T"), WithinRel(c.temperature, 4 * temperature_error(12'000, 40) + 1 / 4000.0));
  CHECK_THAT(outcome.result("msd"),
             WithinRel(6 * speed2 * c.damp * c.damp * (40 - 1), 4 * std::sqrt(2 / 12'000.0)));
}

TEST_CASE("langevin friction slows atoms exponentially") {
  const Numbers v = Workspace().atoms_after(
      free_atoms("", 2.5) +
          "velocity all set 3 0 0\ntimestep 0.001\nfix bath all langevin 0 0 0.8 1\nrun 1000",
      "vx");
  CHECK_THAT(v[0][0], WithinRel(3 * std::exp(-1 / 0.8), 1e-3));  // the friction lags by half a step
}

TEST_CASE("langevin keeps a 2d system in its plane, at its temperature") {
  const Workspace space;
  const Numbers atoms = space.atoms_after(
      free_atoms("dimension 2", 0.6) + "fix bath all langevin 2.3 2.3 0.2 8\nrun 400", "vx vy vz z", 2);
  double second = 0;
  double fourth = 0;
  for (const auto& atom : atoms) {
    REQUIRE((atom[2] == 0 && atom[3] == 0));
    second += (std::pow(atom[0], 2) + std::pow(atom[1], 2)) / 8000;
    fourth += (std::pow(atom[0], 4) + std::pow(atom[1], 4)) / 8000;
  }
  CHECK_THAT(0.6 * second, WithinRel(2.3, 4 * temperature_error(8000, 1)));
  CHECK_THAT(fourth / (second * second), WithinAbs(3, 4 * std::sqrt(24 / 8000.0)));
}

TEST_CASE("langevin follows its ramp") {
  const Numbers rows =
      run_deck(free_atoms("", 1.5) +
               "fix bath all langevin 3 1 0.1 2\nthermo_style custom step temp\nthermo 500\nrun 2000")
          .thermo();
  for (int k = 1; k <= 4; ++k) {
    const double lag = 0.05 * (3 - 1) / 10;  // damp / 2 behind the bath
    CHECK_THAT(rows[k][1], WithinRel(3 - 0.5 * k + lag, 4 * temperature_error(12'000, 1)));
  }
}

TEST_CASE(
    "a loop of short runs has the right temperature, even if each recomputes the forces and resets the "
    "step") {
  std::string deck = free_atoms("", 1.5) + "timestep 0.01\nfix bath all langevin 1.8 1.8 0.5 2\n";
  for (int piece = 0; piece < 250; ++piece) deck += "reset_timestep 0\nrun 1 forces recompute post no\n";
  // Recomputed friction sees the full-step velocity, which is right to first order in dt / damp.
  CHECK_THAT(value_after(deck, "temp"), WithinRel(1.8, 4 * temperature_error(12'000, 1) + 0.01 / 0.5));
}

TEST_CASE("atoms that cross many bricks and boxes in a step land where they should") {
  const std::string deck =
      "region box block 0 5 0 7 0 3\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 single 1 2 1\nvelocity all "
      "set 1730 -911 77\n"
      "fix move all nve\ntimestep 0.01\nrun 9";
  const std::vector<double> atom = Workspace().atoms_after(deck, "xu yu zu ix x", 4).at(0);
  CHECK_THAT(atom[0], WithinAbs(1 + 155.7, 1e-10));
  CHECK_THAT(atom[1], WithinAbs(2 - 81.99, 1e-10));
  CHECK_THAT(atom[2], WithinAbs(1 + 6.93, 1e-10));
  CHECK(atom[3] == 31);
  CHECK_THAT(atom[4], WithinAbs(1.7, 1e-10));
}

TEST_CASE("check yes never misses a pair, and check no says when it has") {
  const Workspace space;
  const std::string deck = "include liquid.inc\nfix move all nve\n";
  const Numbers reference = space.atoms_after(deck + "run 100", "x");
  const bool ignores_delay =
      space.atoms_after(deck + "neigh_modify delay 50 every 25\nrun 100", "x") == reference;
  CHECK(ignores_delay);
  CHECK_FALSE(matches(space.run(deck + "neigh_modify every 2 check no\nrun 100", 2).output, "missed"));
  const Outcome late = space.run(deck + "neighbor 0.05 bin\nneigh_modify every 20 check no\nrun 100", 2);
  CHECK(matches(late.output, "builds = 5\n[^]*WARNING: pairs were missed"));
}

}  // namespace
}  // namespace mote::test
