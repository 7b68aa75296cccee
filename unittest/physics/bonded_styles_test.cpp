// Torsions, hybrids, tables and formulas. force_styles_test.cpp has the energies of bonds and angles.
#include <functional>
#include <numbers>
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

using Curve = std::function<double(double)>;

double curve_slope(const Curve& curve, double x) {
  constexpr double h = 1e-4;
  return (8 * (curve(x + h) - curve(x - h)) - (curve(x + 2 * h) - curve(x - 2 * h))) / (12 * h);
}

/// A dihedral and an improper about the x axis. The first atom is at `first_y` from it, and the last at 1.
std::string one_torsion(double phi, double first_y = 0.7) {
  return fmt::format(
      "clear\natom_style molecular\nregion box block -5 5 -5 5 -5 5\n"
      "create_box 1 box dihedral/types 1 improper/types 1\nmass 1 1\ncreate_atoms 1 single -0.4 {} 0\n"
      "create_atoms 1 single 0 0 0\ncreate_atoms 1 single 1.2 0 0\ncreate_atoms 1 single 1.5 {} {}\n"
      "create_bonds single/dihedral 1 1 2 3 4\ncreate_bonds single/improper 1 1 2 3 4\nthermo_modify norm "
      "no\n",
      first_y, cos(phi), sin(phi));
}

std::vector<std::pair<std::string, Curve>> torsion_cases() {
  constexpr double pi = std::numbers::pi;
  // clang-format off
  return {
      {"dihedral_style harmonic\ndihedral_coeff 1 1.2 -1 3", [](double phi) { return 1.2 * (1 - cos(3 * phi)); }},
      {"dihedral_style charmm\ndihedral_coeff 1 0.8 2 60 0", [](double phi) { return 0.8 * (1 + cos(2 * phi - pi / 3)); }},
      {"dihedral_style opls\ndihedral_coeff 1 2 4 6 8", [](double phi) { return 10 + cos(phi) - 2 * cos(2 * phi) + 3 * cos(3 * phi) - 4 * cos(4 * phi); }},
      {"dihedral_style fourier\ndihedral_coeff 1 2 2 0 60 3 7 90", [](double phi) { return 6 + 3 * sin(7 * phi); }},
      {"dihedral_style multi/harmonic\ndihedral_coeff 1 1 2 3 4 5", [](double phi) { const double c = cos(phi); return 1 + c * (2 + c * (3 + c * (4 + 5 * c))); }},
      {"dihedral_style nharmonic\ndihedral_coeff 1 7 1 2 0 0 0 0 3", [](double phi) { return 1 + 2 * cos(phi) + 3 * std::pow(cos(phi), 6); }},
      {"dihedral_style quadratic\ndihedral_coeff 1 2 150", [](double phi) { return 2 * std::pow(std::remainder(phi - 5 * pi / 6, 2 * pi), 2); }},
      {"dihedral_style lepton\ndihedral_coeff 1 exp(sin(phi-1))", [](double phi) { return std::exp(sin(phi - 1)); }},
      {"improper_style cvff\nimproper_coeff 1 2 -1 6", [](double phi) { return 2 * (1 - cos(6 * phi)); }},
      {"improper_style harmonic\nimproper_coeff 1 3 30", [](double phi) { return 3 * std::pow(std::abs(std::remainder(phi, 2 * pi)) - pi / 6, 2); }}};
  // clang-format on
}

/// The rows that a deck has printed to rows.txt.
Numbers printed_rows(const std::string& deck) {
  const Workspace space;
  space.run(deck);
  return numbers_in(space.read("rows.txt"));
}

TEST_CASE("each torsion has its textbook energy and torque at any angle") {
  const auto [style, energy] = GENERATE(from_range(torsion_cases()));
  std::vector<double> angles{0, std::numbers::pi};
  for (int k = 0; k < 17; ++k) angles.push_back(0.37 * k - 3);
  std::string deck;
  for (const double phi : angles) {
    deck += one_torsion(phi) + style +
            "\nrun 0\nprint \"$(pe) $(y[4]*fz[4]-z[4]*fy[4]) $(0.7*fz[1])\" append rows.txt\n";
  }
  const Numbers rows = printed_rows(deck);
  REQUIRE(rows.size() == angles.size());
  for (std::size_t k = 0; k < angles.size(); ++k) {
    CAPTURE(style, angles[k]);
    CHECK_THAT(rows[k][0], WithinAbs(energy(angles[k]), 1e-10));
    CHECK_THAT(rows[k][1], WithinAbs(-curve_slope(energy, angles[k]), 1e-8));
    CHECK_THAT(rows[k][2], WithinAbs(curve_slope(energy, angles[k]), 1e-8));
  }
}

TEST_CASE("a torsion with three atoms in a line has a finite energy and no force") {
  std::string deck;
  for (const auto& [style, energy] : torsion_cases()) {
    for (const double off_line : {0.0, 1e-15, 1e-7}) {
      deck += one_torsion(1, off_line) + style +
              "\nrun 0\nprint \"$(pe) $(fmax)\" append rows.txt\nset atom 3 x 0\nrun 0\nprint \"$(pe) "
              "$(fmax)\" append rows.txt\n";
    }
  }
  const Numbers rows = printed_rows(deck);
  REQUIRE(rows.size() == 6 * torsion_cases().size());
  CHECK_THAT(rows[0][0], WithinAbs(1.2, 1e-10));
  for (const std::vector<double>& row : rows) {
    CHECK(std::isfinite(row[0]));
    CHECK(row[1] == 0);
  }
}

/// Pairs of atoms along x, far from the other pairs.
std::string pairs_at(const std::vector<double>& distances, const std::string& units = "lj",
                     double length = 1) {
  std::string deck = fmt::format(
      "units {0}\nboundary f f f\nregion box block -{1} {2} -{1} {3} -{1} {1}\ncreate_box 1 box\nmass 1 1\n",
      units, length, 9 * length, 4 * length * static_cast<double>(distances.size()));
  for (std::size_t k = 0; k < distances.size(); ++k) {
    deck += fmt::format("create_atoms 1 single 0 {0} 0\ncreate_atoms 1 single {1} {0} 0\n",
                        4 * length * static_cast<double>(k), distances[k]);
  }
  return deck + "compute e all pe/atom\n";
}

/// A random formula that is finite for all r, with its value.
std::pair<std::string, Curve> random_lepton(std::mt19937& random, int depth) {
  if (depth == 0) {
    const double number = 0.25 * static_cast<double>(1 + random() % 8);
    if (random() % 3 == 0) return {fmt::format("{:e}", number), [=](double) { return number; }};
    return {"r", [](double r) { return r; }};
  }
  using std::cosh, std::exp, std::tanh;
  // clang-format off
  static const std::vector<std::pair<std::string, double (*)(double, double)>> forms{
      {"({0}+{1})", [](double a, double b) { return a + b; }},
      {"(1 - {0} - {1})", [](double a, double b) { return 1 - a - b; }},
      {"({0}*-{1})", [](double a, double b) { return -a * b; }},
      {"({0}/2/(1+{1}^2))", [](double a, double b) { return a / 2 / (1 + b * b); }},
      {"(-{0}^2+(2+sin({1}))^-3)", [](double a, double b) { return std::pow(2 + sin(b), -3) - a * a; }},
      {"((2+cos({0}))^tanh({1}))", [](double a, double b) { return std::pow(2 + cos(a), tanh(b)); }},
      {"log(sqrt(1+square({0}))+erfc({1}))", [](double a, double b) { return log(sqrt(1 + a * a) + std::erfc(b)); }},
      {"atan2({0},1+exp(erf({1})))", [](double a, double b) { return std::atan2(a, 1 + exp(std::erf(b))); }},
      {"(asin(sin({0})/2)*acos(cos({1})/2))", [](double a, double b) { return std::asin(sin(a) / 2) * acos(cos(b) / 2); }},
      {"(tan(sin({0}))+sec(cos({1})))", [](double a, double b) { return std::tan(sin(a)) + 1 / cos(cos(b)); }},
      {"(sinh(atan({0}))*recip(cosh(sin({1}))))", [](double a, double b) { return std::sinh(std::atan(a)) / cosh(sin(b)); }},
      {"(cot(2+sin({0}))+csc(2+cube(sin({1}))))", [](double a, double b) { return 1 / std::tan(2 + sin(a)) + 1 / sin(2 + std::pow(sin(b), 3)); }}};
  // clang-format on
  const auto form = forms[random() % forms.size()];
  const auto a = random_lepton(random, depth - 1);
  const auto b = random_lepton(random, static_cast<int>(random() % depth));
  return {fmt::format(fmt::runtime(form.first), a.first, b.first),
          [=](double r) { return form.second(a.second(r), b.second(r)); }};
}

TEST_CASE("random formulas have the values and the slopes of the same arithmetic in C++") {
  std::mt19937 random(17);
  std::string deck = pairs_at({1.3}) + "pair_style lepton 2\nthermo_modify norm no\n";
  std::vector<std::pair<std::string, Curve>> formulas;
  for (int k = 0; k < 60; ++k) {
    formulas.push_back(random_lepton(random, k % 4));
    deck +=
        "pair_coeff 1 1 \"" + formulas.back().first + "\"\nrun 0\nprint \"$(pe) $(fx[1])\" append rows.txt\n";
  }
  const Numbers rows = printed_rows(deck);
  for (std::size_t k = 0; k < formulas.size(); ++k) {
    const auto& [text, curve] = formulas[k];
    CAPTURE(text);
    CHECK_THAT(rows.at(k)[0], WithinAbs(curve(1.3), 1e-9) || WithinRel(curve(1.3), 1e-9));
    CHECK_THAT(rows.at(k)[1],
               WithinAbs(curve_slope(curve, 1.3), 1e-8) || WithinRel(curve_slope(curve, 1.3), 1e-8));
  }
}

TEST_CASE("a pair formula is right to 1e-9 in any units, next to its jumps, and below its table") {
  const auto [units, epsilon, sigma] =
      GENERATE(table<std::string, double, double>({{"lj", 0.7, 1}, {"si", 1.65e-21, 3.4e-10}}));
  std::vector<double> distances{0.01,       0.07,    0.3,     0.9,        1.2 - 1e-9,
                                1.2 + 1e-9, 1.70001, 1.70003, 2.5 - 1e-9, 2.6};
  for (int k = 0; k < 40; ++k) distances.push_back(0.8 + 0.0413 * k);
  std::vector<double> lengths = distances;
  for (double& length : lengths) length *= sigma;
  const Numbers atoms =
      Workspace().atoms_after(pairs_at(lengths, units, sigma) +
                                  fmt::format("pair_style lepton {}\npair_coeff 1 1 "
                                              "\"{}*(x^-6*(1+step(x-1.2)) + step(x-1.7)*step(1.70002-x) + "
                                              "step(1-x)*(1-x)^2.5); x=r/{}\"\nrun 0",
                                              2.5 * sigma, epsilon, sigma),
                              "c_e fx");
  for (std::size_t k = 0; k < distances.size(); ++k) {
    const double x = distances[k];
    const double power = x < 2.5 ? std::pow(x, -6) * (x < 1.2 ? 1 : 2) : 0;
    const double overlap = std::max(1 - x, 0.0);
    CAPTURE(units, x);
    CHECK_THAT(2 * atoms[2 * k][0] / epsilon,
               WithinRel(power + (x > 1.7 && x < 1.70002) + std::pow(overlap, 2.5), 1e-9));
    const double force = 6 * power / x + 2.5 * std::pow(overlap, 1.5);
    // Forces are also rounded, on the scale of a typical one.
    CHECK_THAT(atoms[2 * k + 1][1] * sigma / epsilon, WithinRel(force, 1e-9) || WithinAbs(force, 1e-9));
  }
}

TEST_CASE("formulas follow their variables between runs, and through a restart file") {
  const std::string start = "include twisted.inc\nfix move all nve\nvariable k equal 50\n";
  const auto styles = [](const std::string& k) {
    return fmt::format(
        "pair_style lepton 1.5\npair_coeff * * {0}*(1.5-r)^2\nbond_style hybrid lepton\nbond_coeff * lepton "
        "1 {0}*r^2\n",
        k);
  };
  const double expected = value_after(start + styles("50") + "run 5\n" + styles("70") + "run 5\n", "etotal");
  CHECK(value_after(start + styles("v_k") + "run 5\nvariable k equal 70\nrun 5\n", "etotal", 2) == expected);
  CHECK(value_after(start + styles("v_k") +
                        "run 5\nwrite_restart a.restart\nclear\nvariable k delete\nread_restart a.restart\n"
                        "variable k equal 70\nfix move all nve\nrun 5\n",
                    "etotal") == expected);
}

TEST_CASE("a ramp in a formula starts anew with each run") {
  const Numbers rows =
      run_deck(
          "include twisted.inc\nvariable k equal ramp(10,50)\nbond_style lepton\nbond_coeff * 1 v_k*r^2\n"
          "thermo_style custom step ebond\nthermo_modify format float %.17g\nrun 4\nrun 4")
          .thermo();
  REQUIRE(rows.size() == 4);
  CHECK_THAT(rows[1][1], WithinRel(5 * rows[0][1], 1e-10));
  CHECK(rows[2][1] == rows[0][1]);
}

TEST_CASE("a wall's formula gives the forces and the energy of the same built-in wall") {
  const auto with_wall = [](const std::string& wall) {
    return Workspace().atoms_after(
        "include slab.inc\nvariable e equal 1+step/10\nfix move all nve\nfix w all " + wall +
            " 2.5\nvariable energy atom f_w\nrun 10",
        "fz v_energy", 2);
  };
  const Numbers formula = with_wall("wall/lepton zlo EDGE 4*v_e*((rc/2.5/r)^12-r^-6)");
  const Numbers built_in = with_wall("wall/lj126 zlo EDGE v_e 1");
  REQUIRE(built_in[0][1] != 0);
  CHECK_THAT(formula[0][1], WithinRel(built_in[0][1], 1e-9));
  double worst = 0;
  for (std::size_t i = 0; i < formula.size(); ++i)
    worst = std::max(worst, std::abs(formula[i][0] - built_in[i][0]));
  CHECK(worst < 1e-8);
}

TEST_CASE("write_data keeps the coefficients of series and formulas") {
  const std::string styles =
      "bond_style lepton\nangle_style gaussian\ndihedral_style fourier\nimproper_style zero\npair_style "
      "lepton 2\n";
  const Outcome outcome =
      run_deck("include twisted.inc\n" + styles +
               "bond_coeff * 1 'k * r^2; k = 70'\nangle_coeff * 1 2 0.4 0.6 100 0.7 0.9 130\ndihedral_coeff "
               "* 1 2 3 40\n"
               "dihedral_coeff 2 2 1 1 10 2 2 20\npair_coeff * * exp(-r)\npair_coeff 1 2 1/r 1.5" +
               results_of({{"before", "pe"}}) + "\nwrite_data a.data pair ij\nclear\natom_style molecular\n" +
               styles + "read_data a.data" + results_of({{"after", "pe"}}));
  CHECK_THAT(outcome.result("after"), WithinRel(outcome.result("before"), 1e-11));
}

TEST_CASE("bond_write tabulates the part of a hybrid that a type has, and fix adapt finds it") {
  const Workspace space;
  const Outcome outcome = space.run(
      "include twisted.inc\nbond_style hybrid harmonic morse\nbond_coeff 1 harmonic 10 1.5\nbond_coeff 2 "
      "morse 1 2 1\nbond_coeff 3 none\n"
      "bond_write 1 3 1 2 b.table ONE\nbond_write 3 2 1 2 b.table THREE\nvariable k equal 20\n"
      "fix stiffen all adapt 0 bond harmonic k * v_k\nrun 0\nbond_write 1 2 1 2 b.table STIFFER",
      2);
  const std::string text = space.read("b.table");
  CHECK(numbers_in(text) == Numbers{{1, 1, 2.5, 10},
                                    {2, 1.5, 0, 0},
                                    {3, 2, 2.5, -10},
                                    {1, 1, 0, 0},
                                    {2, 2, 0, 0},
                                    {1, 1, 5, 20},
                                    {2, 2, 5, -20}});
  CHECK(matches(text,
                "^# DATE: .* UNITS: lj .*\n# Bond potential hybrid for bond type 1.*\n\nONE\nN 3 EQ 1.5\n"));
}

TEST_CASE("angle dipole turns the dipole, and conserves angular momentum") {
  const Numbers atoms = Workspace().atoms_after(
      "atom_style hybrid angle sphere dipole\nregion box block -5 5 -5 5 -5 5\ncreate_box 1 box angle/types "
      "1\nmass 1 1\n"
      "create_atoms 1 single 0 0 0\ncreate_atoms 1 single 2 0 0\ncreate_atoms 1 single 0 0 1\nset atom 1 "
      "dipole 3 4 0\n"
      "create_bonds single/angle 1 1 2 3\nangle_style dipole\nangle_coeff 1 5 0\ncompute e all pe/atom\nrun "
      "0",
      "c_e tqz fy", 2);
  // cos gamma = 0.6
  CHECK_THAT(3 * atoms[2][0], WithinAbs(5 * 0.16, 1e-10));
  CHECK_THAT(atoms[0][1], WithinAbs(-2 * 5 * 0.4 * 0.8, 1e-10));
  CHECK_THAT(2 * atoms[1][2], WithinAbs(-atoms[0][1], 1e-10));
  CHECK(atoms[0][2] == -atoms[1][2]);
}

TEST_CASE("bonded styles and formulas refuse bad input, and say why") {
  const std::string pair = "pair_style lepton 2\npair_coeff * * ";
  // clang-format off
  const auto [lines, message] = GENERATE_COPY(table<std::string, std::string>({
      {pair + "2*(r", R"(:3: .*needs a '\)' at the end)"},
      {pair + "2r", R"(needs one of \+ .* before 'r')"},
      {pair + "r^", "needs a number, a name"},
      {pair + "a;b=1;a=b", "uses 'b'.*define it after its use"},
      {pair + "r;2", "write a definition there"},
      {pair + "sqr(r)", "did you mean 'sqrt'"},
      {pair + "min(r)", "give it 2"},
      {pair + "1.2.3*r", "no finite number"},
      {pair + std::string(999, '(') + "r", "nested too deeply"},
      {pair + "r*log(0)", ":3: .*constant part that is not finite"},
      {pair + "sqrt(1.5-r)", "not finite at r = 2; correct it, or shorten the cutoff"},
      {pair + "log(r-1.5)", "force on atom .* where a formula has no value"},
      {pair + "v_k*r", "add 'variable k equal"},
      {"variable k equal pe\n" + pair + "v_k*r", "variable k"},
      {"bond_style lepton\nbond_coeff * 0 1/r", "not finite at r = 0.*no_offset"},
      {"bond_style hybrid harmonic morse\nbond_coeff 1 morse 1 1 1", "no style for type 2"},
      {"bond_style hybrid harmonic mores", "did you mean 'morse'"},
      {"bond_style nonlinear\nbond_coeff * 1 0.8 0.2", "nonlinear bond .* must stay below 1;"},
      {"bond_style harmonic/shift\nbond_coeff * 1 1 1", "r0 = rc"},
      {"dihedral_style charmm\ndihedral_coeff * 1 1 0 0.5", "pair style lj/charmm; .* make them 0"},
      {"dihedral_style harmonic\ndihedral_coeff * 1 2 1", "make it 1 or -1"},
      {"dihedral_style fourier\ndihedral_coeff * 2 1 1 0 1 1", "d2 .* is missing"},
      {"dihedral_style hybrid opls class2", "there are dihedrals, and mote has no dihedral style 'class2'"},
      {"angle_style dipole\nangle_coeff * 1 0", "angle_style dipole needs dipoles"},
      {"angle_style table linear 9\nangle_coeff * links.table BOND", "make it go from 0 to 180"},
      {"bond_style table linear 9\nbond_coeff * links.table BOND\nbond_write 1 9 0.1 1 b.table B", "no value at r = 0.1"},
      {"bond_style table linear 9\nbond_coeff * links.table BOND\ngroup one id 1\ndisplace_atoms one move 3 0 0", "table bond .* must stay below 2"}}));
  // clang-format on
  const Outcome outcome =
      Workspace().attempt("include twisted.inc\n" + lines + "\nfix move all nve\nrun 1", 2);
  CAPTURE(lines, outcome.output);
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, "ERROR.*" + message));
}

}  // namespace
}  // namespace mote::test
