// The pair styles and commands that do not fit a row of force_styles_test.cpp.
#include <numbers>
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

/// Atom 1 of type 1 at the origin, and atom 2 of type 2 at that place.
std::string couple_of(const std::string& atom_style, const std::string& place) {
  return fmt::format(
      "atom_style {}\nboundary f f f\nregion box block -9 9 -9 9 -9 9\ncreate_box 2 box\n"
      "create_atoms 1 single 0 0 0\ncreate_atoms 2 single {}\nthermo_modify norm no\n",
      atom_style, place);
}

/// The distance, the energy and the force of each row that pair_write gives.
Numbers tabulated(const std::string& deck, const std::string& range, const std::string& charges = "") {
  const Workspace space;
  space.run(fmt::format("{}\npair_write 1 2 {} out.table ROWS {}", deck, range, charges));
  Numbers rows = numbers_in(space.read("out.table"));
  for (std::vector<double>& row : rows) row.erase(row.begin());
  return rows;
}

/// Simpson's rule over the shells about a point that cut a ball at that distance.
template <class Function>
double integral_over_ball(double radius, double distance, const Function& function) {
  constexpr int intervals = 600;
  double sum = 0;
  for (int k = 1; k < intervals; ++k) {
    const double depth = radius * (2.0 * k / intervals - 1);
    const double area = std::numbers::pi * (distance + depth) * (radius * radius - depth * depth) / distance;
    sum += (k % 2 == 1 ? 4 : 2) * area * function(distance + depth);
  }
  return sum * 2 * radius / (3 * intervals);
}

TEST_CASE("colloid is Lennard-Jones integrated over its spheres, in any units") {
  const double sigma = GENERATE(1.0, 3e-10);
  const auto of_points = [](double r) { return 4 * (std::pow(r, -12) - std::pow(r, -6)); };
  const auto of_one = [&](double r) { return integral_over_ball(1.5, r, of_points); };
  const auto of_two = [&](double r) { return integral_over_ball(0.8, r, of_one); };
  const auto check = [&](double hamaker, double d1, double d2, const auto& energy) {
    const Numbers rows = tabulated(
        couple_of("atomic", "8 0 0") + fmt::format("pair_style colloid {}\npair_coeff * * {} {} {} {}",
                                                   9 * sigma, hamaker, sigma, d1 * sigma, d2 * sigma),
        fmt::format("3 r {} {}", 3.2 * sigma, 5 * sigma));
    REQUIRE(rows.size() == 3);
    for (const std::vector<double>& row : rows) {
      const double r = row[0] / sigma;
      CHECK_THAT(row[1], WithinRel(energy(r), 1e-6));
      CHECK_THAT(row[2] * sigma, WithinRel((energy(r - 1e-5) - energy(r + 1e-5)) / 2e-5, 1e-6));
    }
  };
  check(144, 0, 0, of_points);
  check(24 * std::numbers::pi, 0, 3, of_one);
  check(4 * std::numbers::pi * std::numbers::pi, 1.6, 3, of_two);
}

TEST_CASE("yukawa/colloid follows the radii of the atoms") {
  const std::string deck =
      couple_of("sphere", "3 0 0") +
      "set type 1 diameter 2\npair_style yukawa/colloid 1.5 4\npair_coeff * * 6\nrun 0\n";
  CHECK_THAT(value_after(deck, "pe"), WithinRel(4 * std::exp(-1.5 * 1.5), 1e-12));
  CHECK_THAT(value_after(deck + "set type 2 diameter 3", "fx[2]", 2), WithinRel(6 * std::exp(-0.75), 1e-9));
}

TEST_CASE("coul/dsf has its self energy, and comes close to the Madelung energy") {
  const std::string salt =
      "atom_style charge\nlattice sc 1\nregion box block 0 4 0 4 0 4\ncreate_box 1 box\ncreate_atoms 1 "
      "box\nmass 1 1\n"
      "variable q atom cos(PI*(x+y+z))\nset group all charge v_q\npair_style coul/dsf 0.7 5.5\npair_coeff * "
      "*\n"
      "compute each all pe/atom\ncompute most all reduce max c_each\n";
  CHECK_THAT(value_after(salt, "ecoul", 2), WithinAbs(-1.747564595 / 2, 2e-6));
  CHECK_THAT(value_after(salt, "c_most"), WithinAbs(-1.747564595 / 2, 2e-6));
}

TEST_CASE("forces and torques between ellipsoids are the derivatives of their energy") {
  const std::string style = GENERATE(
      "gayberne 0.9 3 1.5 5\npair_coeff * * 1.1 1.2 1 1 1 1 1 1\npair_coeff 1 2 1.1 1.2 1 0.7 0.2 0.5 1 2",
      "gayberne 1 1 2 5\npair_coeff * * 1 1 1 0.7 0.2 1 1 1\nset atom 2 shape 1 1 1",
      "ylz 3.2\npair_coeff * * 1.1 1.2 2.3 3 0.2", "ylz 4\npair_coeff * * 1.1 2.4 4 3 -0.3");
  std::string deck =
      couple_of("ellipsoid", "1.6 -0.9 1.1") +
      "set atom 1 shape 1 1.3 2 quat 0.48 0.64 -0.6 40\nset atom 2 shape 1.6 0.8 1 quat 0.6 0 0.8 110\n"
      "pair_style " +
      style + "\nrun 0\ngroup 1 id 1\ngroup 2 id 2\n";
  const Workspace space;
  const Numbers atoms = space.atoms_after(deck, "fx fy fz tqx tqy tqz");

  constexpr double h = 1e-5;
  const std::array<std::string, 2> centres{"0 0 0", "1.6 -0.9 1.1"};
  const auto motion = [&](int atom, int column, double amount) {
    std::array<double, 3> axis{};
    axis[column % 3] = column < 3 ? amount : 1;
    const std::string vector = fmt::format("{} {} {}", axis[0], axis[1], axis[2]);
    return fmt::format(
        "displace_atoms {} {}\n", atom + 1,
        column < 3 ? "move " + vector
                   : fmt::format("rotate {} {} {}", centres[atom], vector, amount * 180 / std::numbers::pi));
  };
  for (int k = 0; k < 12; ++k) {
    deck += motion(k / 6, k % 6, h) + results_of({{fmt::format("after{}", k), "pe"}}) +
            motion(k / 6, k % 6, -2 * h) + results_of({{fmt::format("before{}", k), "pe"}}) +
            motion(k / 6, k % 6, h);
  }
  const Outcome moved = space.run(deck);
  for (int k = 0; k < 12; ++k) {
    CAPTURE(style, k);
    const double drop = moved.result(fmt::format("before{}", k)) - moved.result(fmt::format("after{}", k));
    CHECK_THAT(atoms[k / 6][k % 6], WithinRel(drop / (2 * h), 1e-5) || WithinAbs(drop / (2 * h), 1e-9));
  }
}

TEST_CASE("Gay-Berne rods have the depths of the original model, side by side and end to end") {
  const std::string rods =
      "set group all shape 1 1 3\npair_style gayberne 1 1 2 6\npair_coeff * * 1 1 1 1 0.2 1 1 0.2\n";
  const double minimum = std::pow(2, 1.0 / 6);
  CHECK_THAT(value_after(couple_of("ellipsoid", fmt::format("{} 0 0", minimum)) + rods, "pe"),
             WithinRel(-5.0 / 3, 1e-12));
  CHECK_THAT(value_after(couple_of("ellipsoid", fmt::format("0 0 {}", minimum + 2)) + rods, "pe"),
             WithinRel(-1.0 / 3, 1e-12));
}

TEST_CASE("mdpd pushes two atoms apart with the densities that they give each other") {
  const std::string deck = couple_of("mdpd", "0.5 0 0") +
                           "mass 1 1\nmass 2 3\npair_style hybrid/overlay mdpd 0 1 5 mdpd/rhosum\n"
                           "pair_coeff * * mdpd -40 25 0 1 0.8\npair_coeff * * mdpd/rhosum 2\n";
  const double densities = (1 + 3) * 105 / (16 * std::numbers::pi * 8) * 1.75 * std::pow(0.75, 3);
  CHECK_THAT(value_after(deck, "fx[2]", 2), WithinRel(-20 + 25 * densities * 0.375, 1e-9));
}

TEST_CASE("hybrid/scaled follows its variables, between runs too") {
  const std::string plain = "include liquid.inc\npair_modify tail yes\n";
  const std::string scaled =
      "include liquid.inc\nvariable s equal 0.25\npair_style hybrid/scaled v_s lj/cut 2.5\npair_coeff 1 1 "
      "lj/cut 1 1\n"
      "pair_coeff 2 2 lj/cut 0.6 0.9 2.2\npair_modify tail yes\n";
  const double whole = value_after(plain, "pe");
  CHECK_THAT(value_after(scaled, "pe"), WithinRel(0.25 * whole, 1e-12));
  CHECK_THAT(value_after(scaled + "run 0\nvariable s equal step\nrun 3", "pe", 2),
             WithinRel(3 * whole, 1e-12));
  CHECK_THAT(value_after(scaled + "run 0\nvariable s equal 2", "pe"), WithinRel(2 * whole, 1e-12));

  const std::string moved = "displace_atoms all random 0.1 0.1 0.1 3\nfix move all nve\nrun 0\n";
  CHECK_THAT(value_after(scaled + moved + "variable s equal 1\nrun 1", "vx[5]"),
             WithinRel(value_after(plain + moved + "run 1", "vx[5]"), 1e-9));
}

TEST_CASE("pair_modify compute no takes the forces away, and yes brings them back") {
  const std::string deck = "include liquid.inc\ndisplace_atoms all random 0.1 0.1 0.1 3\nrun 0\n";
  CHECK(value_after(deck + "pair_modify compute no\nrun 0", "abs(pe)+abs(fx[5])") == 0);
  CHECK(value_after(deck + "pair_modify compute no\nrun 0\npair_modify compute yes\nrun 0", "fx[5]") ==
        value_after(deck, "fx[5]"));
}

TEST_CASE("pppm/cg is pppm") {
  const std::string ions =
      "atom_style charge\ninclude liquid.inc\nset atom 1 charge 1\nset atom 99 charge -1\npair_style "
      "coul/long 3\n"
      "pair_coeff * *\n";
  CHECK(value_after(ions + "kspace_style pppm/cg 1e-3 1e-5", "elong") ==
        value_after(ions + "kspace_style pppm 1e-3", "elong"));
}

TEST_CASE("pair_write gives tables that pair_style table reads") {
  const std::string liquid = "include liquid.inc\ndisplace_atoms all random 0.1 0.1 0.1 3\n";
  const std::string tables =
      "pair_write 1 1 2000 r 0.7 2.4999999 all.table ONE\npair_write 2 1 2000 rsq 0.7 2.3452078 all.table "
      "BOTH\n"
      "pair_write 2 2 2000 r 0.7 2.1999999 all.table TWO\npair_style table spline 4000\npair_coeff 1 1 "
      "all.table ONE\n"
      "pair_coeff 1 2 all.table BOTH\npair_coeff 2 2 all.table TWO\n";
  CHECK_THAT(value_after(liquid + tables, "pe", 2), WithinRel(value_after(liquid, "pe"), 1e-8));

  const Numbers rows =
      tabulated(couple_of("charge", "3 0 0") +
                    "variable s equal 3\npair_style hybrid/scaled v_s coul/cut 2.5 1 dpd 1 2 5\n"
                    "pair_coeff * * coul/cut\npair_coeff * * dpd 8 4.5",
                "3 r 1 3", "2 -1");
  CHECK(rows == Numbers{{1, -6 + 2, -6 + 4}, {2, -3, -1.5}, {3, 0, 0}});
}

TEST_CASE("data files keep coefficients that are words, or belong to single types") {
  const auto [atom_style, style, lines] = GENERATE(table<std::string, std::string, std::string>(
      {{"atomic", "lj/spica 2.5", "* * lj12_4 1 1\npair_coeff 1 2 lj9_6 0.5 1.1 2"},
       {"atomic", "cosine/squared 2.5", "* * 1 1.1\npair_coeff 1 2 0.5 1.7 2 wca"},
       {"mdpd", "lj/gromacs 1 2.5", "* * 1 1\npair_coeff 1 2 0.5 1.1 1.2 2"},
       {"ellipsoid", "gayberne 1 1 2 4", "* * 1 1 1 2 3 0 0 0\npair_coeff 2 2 2 1 0 0 0 0.3 2 1"},
       {"atomic", "zero 2", "* * 1.5"}}));
  const std::string deck = couple_of(atom_style, "1 0.7 0.9") +
                           (atom_style == "ellipsoid" ? "set group all shape 1 1 2" : "mass * 1") +
                           fmt::format("\npair_style {}\npair_coeff {}\n", style, lines) +
                           results_of({{"given", "pe"}});
  const Outcome outcome = run_deck(deck +
                                   fmt::format("write_data all.data pair ij\nclear\natom_style {}\nboundary "
                                               "f f f\npair_style {}\nread_data all.data\n"
                                               "thermo_modify norm no\n",
                                               atom_style, style) +
                                   results_of({{"read", "pe"}}));
  CHECK(outcome.result("read") == outcome.result("given"));
}

TEST_CASE("mistakes with pair styles get their messages") {
  // clang-format off
  const auto [atom_style, lines, message] = GENERATE(table<std::string, std::string, std::string>({
      {"atomic", "pair_style lj/smooth 2.5 2", "inner cutoff.*swap"},
      {"atomic", "pair_style lj/gromacs 2 2.5\npair_coeff * * 1 1 2.2", "only one cutoff"},
      {"atomic", "pair_style cosine/squared 1\npair_coeff * * 1 1\nrun 0", "does not exceed sigma"},
      {"atomic", "pair_style mie/cut 2\npair_coeff * * 1 1 6 6\nrun 0", "both exponents"},
      {"atomic", "pair_style nm/cut 2\npair_coeff * * 1 1 6 3\npair_modify tail yes\nrun 0", "tail.*infinite"},
      {"atomic", "pair_style lj/cut/soft 2 0.5 2\npair_coeff 1 1 1 1 0.3\npair_coeff 2 2 1 1 1\nrun 0", "cannot mix lambda"},
      {"atomic", "pair_style colloid 5\npair_coeff * * 40 1 2 2\nrun 0", "not finite"},
      {"atomic", "pair_style colloid 5\npair_coeff * * 40 1 2 2\npair_write 1 1 5 r 1 3 a.table A", "not finite at r = 1"},
      {"atomic", "pair_style yukawa/colloid 1 3\npair_coeff * * 1\nrun 0", "needs spheres"},
      {"hybrid sphere", "set atom 2 type 1 diameter 2\npair_style yukawa/colloid 1 3\npair_coeff * * 1\nrun 0", "those of type 1 differ"},
      {"hybrid ellipsoid", "pair_style gayberne 1 1 2 4\npair_coeff * * 1 1 0 0 0 0 0 0\nrun 0", "no relative well depths for type 1"},
      {"hybrid ellipsoid", "pair_style ylz 2.6\npair_coeff * * 1 1 4 3 0\nrun 0", "type 1 has points"},
      {"atomic", "pair_style mdpd 1 1 5\npair_coeff * * -40 25 18 1 0.75\nrun 0", "needs densities"},
      {"atomic", "pair_style hybrid/scaled 1 soft 2 wca\npair_coeff * * wca 1 1", "cutoff.*missing"},
      {"atomic", "pair_style hybrid/scaled v_s wca\npair_coeff * * wca 1 1\nrun 0", "variable.*s"},
      {"atomic", "pair_style hybrid wca\npair_coeff * * wca 1 1\npair_modify pair wca special lj 0 0 0.5\nrun 0", "1-4 weights"},
      {"atomic", "pair_style wca\npair_modify special lj 0 0 0.5", "for a part of a hybrid"}}));
  // clang-format on
  const Outcome outcome =
      Workspace().attempt(couple_of(atom_style, "1.5 0 0") + "mass * 1\nfix move all nve\n" + lines, 2);
  CAPTURE(lines, outcome.output);
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, "ERROR: .*" + message));
}

TEST_CASE("any words after hybrid/scaled are a style or an error") {
  const std::vector<std::string> words{"1",    "-0.5", "v_s",     "v_",   "wca",
                                       "soft", "zero", "nocoeff", "none", "hybrid"};
  std::mt19937 random(17);
  const Workspace space;
  for (int trial = 0; trial < 15; ++trial) {
    std::string deck = trial % 3 == 0 ? "pair_style hybrid/scaled" : "pair_style hybrid/scaled 2 wca";
    for (auto count = 1 + random() % 4; count > 0; --count) deck += ' ' + words[random() % words.size()];
    const Outcome outcome = space.attempt(deck);
    CAPTURE(deck, outcome.output);
    CHECK(outcome.status == (matches(outcome.output, "ERROR: in.deck:1: ") ? 1 : 0));
  }
}

}  // namespace
}  // namespace mote::test
