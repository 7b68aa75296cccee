// Forces, energies and virials of any size: no scale may round them away.
#include <functional>
#include <numbers>
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

using Real = long double;
using Point = std::array<Real, 3>;

/// The coefficients of one type.
struct Scales {
  double energy;
  double length;
  double steepness;  ///< from 1 to 50
};

struct RangeCase {
  std::string kind;  ///< pair, bond or angle
  std::function<std::string(const Scales&)> style;
  std::function<std::string(const Scales&)> coefficients;

  /// In units of the energy, for a distance in units of the length, or for an angle.
  std::function<Real(Real x, const Scales&)> shape;
  double reach = 2;
  double interpolation = 0;  ///< the relative error of a table
};

Real lj(Real x) { return 4 * (std::pow(x, -12) - std::pow(x, -6)); }
Real steep(Real x, const Scales& s) { return std::pow(x, -static_cast<Real>(s.steepness)); }
Real hat(Real x, const Scales& /*s*/) { return (2 - x) * (2 - x) / 4; }

/// In the deck, dielectric makes Coulomb's constant 1.
std::string charge_line(const Scales& s) {
  return fmt::format("\nset type TYPE charge {}", sqrt(s.energy * s.length));
}

std::function<std::string(const Scales&)> with_cutoff(const std::string& start, const std::string& end = "") {
  return [=](const Scales& s) { return fmt::format("{} {} {}", start, 2 * s.length, end); };
}
std::function<std::string(const Scales&)> screened(const std::string& name) {
  return [=](const Scales& s) { return fmt::format("{} {} {}", name, s.steepness / s.length, 2 * s.length); };
}
std::function<std::string(const Scales&)> plain(const std::string& text) {
  return [=](const Scales& /*s*/) { return text; };
}
std::string epsilon_sigma(const Scales& s) { return fmt::format("{} {}", s.energy, s.length); }
std::string charged_lj(const Scales& s) { return epsilon_sigma(s) + charge_line(s); }

const double inflection = std::pow(26.0 / 7, 1.0 / 6);
Real lj_cubic(Real x, const Scales& /*s*/) {
  const Real t = (x - inflection) / (19.0L / 48 * inflection);
  return t < 0 ? lj(x) : lj(inflection) * (1 - 1.5L * t + 0.5L * t * t * t);
}

// clang-format off
const std::vector<RangeCase> range_cases{
    {"pair", with_cutoff("lj/cut"), epsilon_sigma, [](Real x, const Scales&) { return lj(x); }},
    {"pair", plain("wca"), epsilon_sigma, [](Real x, const Scales&) { return lj(x) + 1; }, std::pow(2, 1.0 / 6)},
    {"pair", plain("lj/cubic"), epsilon_sigma, lj_cubic, 67.0 / 48 * inflection},
    {"pair", with_cutoff("lj/expand"), [](const Scales& s) { return fmt::format("{} {} {}", s.energy, s.length / 4, 0.75 * s.length); }, [](Real x, const Scales&) { return lj(4 * x - 3); }, 2.75},
    {"pair", with_cutoff("soft"), [](const Scales& s) { return fmt::format("{}", s.energy); }, [](Real x, const Scales&) { return 1 + std::cos(std::numbers::pi_v<Real> * x / 2); }},
    {"pair", with_cutoff("hat"), [](const Scales& s) { return fmt::format("{}", s.energy / s.length); }, hat},
    {"pair", with_cutoff("dpd 0", "5"), [](const Scales& s) { return fmt::format("{} 0", s.energy / s.length); }, hat},
    {"pair", with_cutoff("dpd/ext 0", "5"), [](const Scales& s) { return fmt::format("{} 0 0 1 1", s.energy / s.length); }, hat},
    {"pair", with_cutoff("morse"), [](const Scales& s) { return fmt::format("{} {} {}", s.energy, s.steepness / s.length, s.length); }, [](Real x, const Scales& s) { const Real decay = std::exp(s.steepness * (1 - x)); return decay * (decay - 2); }},
    {"pair", screened("yukawa"), [](const Scales& s) { return fmt::format("{}", s.energy * s.length * std::exp(s.steepness)); }, [](Real x, const Scales& s) { return std::exp(s.steepness * (1 - x)) / x; }},
    {"pair", with_cutoff("gauss"), [](const Scales& s) { return fmt::format("{} {}", s.energy, s.steepness / (s.length * s.length)); }, [](Real x, const Scales& s) { return -std::exp(-s.steepness * x * x); }},
    {"pair", plain("table spline 20000"), plain("steep.CASE.TYPE STEEP"), steep, 2, 1e-6},
    {"pair", with_cutoff("coul/cut"), charge_line, [](Real x, const Scales&) { return 1 / x; }},
    {"pair", screened("coul/debye"), charge_line, [](Real x, const Scales& s) { return std::exp(-s.steepness * x) / x; }},
    {"pair", with_cutoff("lj/cut/coul/cut"), charged_lj, [](Real x, const Scales&) { return lj(x) + 1 / x; }},
    {"pair", screened("lj/cut/coul/debye"), charged_lj, [](Real x, const Scales& s) { return lj(x) + std::exp(-s.steepness * x) / x; }},
    {"pair", with_cutoff("lj/cut/dipole/cut"), charged_lj, [](Real x, const Scales&) { return lj(x) + 1 / x; }},
    {"bond", plain("harmonic"), [](const Scales& s) { return fmt::format("{} {}", s.energy / (s.length * s.length), s.length); }, [](Real x, const Scales&) { return (x - 1) * (x - 1); }},
    {"bond", plain("fene"), [](const Scales& s) { return fmt::format("{} {} {} {}", s.energy / (s.length * s.length), 1.5 * s.length, s.energy, 1.4 * s.length); }, [](Real x, const Scales&) { return lj(x / 1.4L) + 1 - 1.125L * std::log(1 - x * x / 2.25L); }},
    {"angle", plain("cosine"), [](const Scales& s) { return fmt::format("{}", s.energy); }, [](Real theta, const Scales&) { return 1 + std::cos(theta); }},
    {"angle", plain("harmonic"), [](const Scales& s) { return fmt::format("{} 90", s.energy); }, [](Real theta, const Scales&) { return std::pow(theta - std::numbers::pi_v<Real> / 2, 2); }},
};
// clang-format on

Real dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Point operator-(const Point& a, const Point& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
Real distance(const Point& a, const Point& b) { return std::sqrt(dot(a - b, a - b)); }

/// What the plain sum gives for an atom, with the sizes that its errors are compared to.
struct Expected {
  Point force{};
  Real energy = 0;
  Real largest_force = 0;
  Real largest_energy = 0;
};

/// Two tangled chains far apart, each of its own type and strength, and a third type that has no atoms.
class Sample {
 public:
  static constexpr int chain = 12;

  Sample(const RangeCase& style, std::mt19937& random, int number) : style_(style), number_(number) {
    const auto uniform = [&](double low, double high) {
      return std::uniform_real_distribution<>(low, high)(random);
    };
    is_si_ = number % 2 == 1;
    const double length = std::pow(10, is_si_ ? uniform(-10, -6) : uniform(-2, 2));
    const double steepness = uniform(1, 50);
    for (const double decades : {uniform(-15, 15), uniform(-15, 15), 20.0}) {
      scales_.push_back({std::pow(10, decades) * (is_si_ ? 1e-21 : 1), length, steepness});
    }
    while (x_.size() < 2 * chain) {
      const Point way{uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)};
      const Real step = uniform(0.85, 1.1) * length / std::sqrt(dot(way, way));
      Point next{x_.empty() ? -20 * length : 20 * length, 0, 0};
      for (int axis = 0; axis < 3 && x_.size() % chain > 0; ++axis) {
        next[axis] = static_cast<double>(x_.back()[axis] + step * way[axis]);
      }
      if (std::ranges::all_of(x_, [&](const Point& other) { return distance(next, other) > 0.8 * length; })) {
        x_.push_back(next);
      }
    }
  }

  /// Writes the files that the deck reads.
  [[nodiscard]] std::string deck(const Workspace& space) const {
    const double edge = 40 * scales_[0].length;
    std::string text = fmt::format(
        "clear\nunits {0}\natom_style hybrid angle dipole sphere\nboundary f f f\nregion box block -{1} {1} "
        "-{1} {1} -{1} "
        "{1}\ncreate_box 3 box bond/types 3 angle/types 3\ndielectric {2}\nspecial_bonds lj/coul 1 1 1\n",
        is_si_ ? "si" : "lj", edge, is_si_ ? 8.9876e9 : 1);
    for (int i = 0; i < 2 * chain; ++i) {
      text += fmt::format("create_atoms {} single {} {} {} units box\n", 1 + i / chain,
                          static_cast<double>(x_[i][0]), static_cast<double>(x_[i][1]),
                          static_cast<double>(x_[i][2]));
      if (i % chain >= 1) text += fmt::format("create_bonds single/bond {} {} {}\n", 1 + i / chain, i, i + 1);
      if (i % chain >= 2)
        text += fmt::format("create_bonds single/angle {} {} {} {}\n", 1 + i / chain, i - 1, i, i + 1);
    }
    text += fmt::format("{}_style {}\n", style_.kind, style_.style(scales_[0]));
    for (int type = 3; type >= 1; --type) {
      std::string line = style_.coefficients(scales_[type - 1]);
      if (const auto at = line.find("TYPE"); at != std::string::npos)
        line.replace(at, 4, std::to_string(type));
      if (const auto at = line.find("CASE"); at != std::string::npos)
        line.replace(at, 4, std::to_string(number_));
      text += fmt::format("{}_coeff {}{} {}\n", style_.kind, style_.kind == "pair" ? "* " : "", type, line);
      if (style_.interpolation > 0)
        space.write(fmt::format("steep.{}.{}", number_, type), table(scales_[type - 1]));
    }
    // The forces that are checked are those of a later step, which are rounded as in any run.
    return text +
           fmt::format(
               "compute e all pe/atom\nthermo_style custom pe pxy vol\nthermo_modify norm no format float "
               "%.17g\nrun 3\nprint 'RESULT energy{0} $(pe:%.17g)'\nprint 'RESULT virial{0} "
               "$(pxy*vol:%.17g)'\n"
               "write_dump all custom atoms.{0} fx fy fz c_e modify format float %.17g\n",
               number_);
  }

  void check(const Workspace& space, const Outcome& outcome) const {
    Real virial = 0;
    const std::vector<Expected> expected = plain_sums(virial);
    Numbers found = numbers_in(space.read(fmt::format("atoms.{}", number_)));
    found.erase(found.begin(), found.end() - 2 * chain);
    std::vector<Real> sizes;
    for (const Expected& atom : expected) sizes.push_back(atom.largest_force);
    std::ranges::sort(sizes);

    const Real relative = 1e-9 + 10 * style_.interpolation;
    Real energy = 0;
    Real largest_energy = 0;
    CAPTURE(style_.style(scales_[0]), number_, scales_[0].energy, scales_[1].energy, scales_[0].length);
    for (int i = 0; i < 2 * chain; ++i) {
      const Expected& atom = expected[i];
      CAPTURE(i);
      // All but a sixteenth of the atoms keep 28 bits of each of their terms.
      for (int axis = 0; axis < 3; ++axis) {
        REQUIRE(std::abs(found[i][axis] - atom.force[axis]) <=
                relative * atom.largest_force + chain * 0x1p-29 * sizes[1]);
      }
      REQUIRE(std::abs(found[i][3] - atom.energy) <= relative * atom.largest_energy);
      energy += atom.energy;
      largest_energy = std::max(largest_energy, atom.largest_energy);
    }
    CHECK(std::abs(outcome.result(fmt::format("energy{}", number_)) - energy) <= relative * largest_energy);
    CHECK(std::abs(outcome.result(fmt::format("virial{}", number_)) - virial) <=
          relative * sizes.back() * scales_[0].length);
  }

 private:
  static std::string table(const Scales& s) {
    constexpr int points = 6000;
    std::string text = fmt::format("STEEP\nN {}\n\n", points);
    for (int k = 0; k < points; ++k) {
      const double x = 0.5 + 1.5 * k / (points - 1);
      const auto energy = static_cast<double>(s.energy * steep(x, s));
      text +=
          fmt::format("{} {} {} {}\n", k + 1, x * s.length, energy, s.steepness * energy / (x * s.length));
    }
    return text;
  }

  [[nodiscard]] std::vector<std::vector<int>> interactions() const {
    std::vector<std::vector<int>> all;
    for (int i = 0; i < 2 * chain; ++i) {
      if (style_.kind == "bond" && i % chain >= 1) all.push_back({i - 1, i});
      if (style_.kind == "angle" && i % chain >= 2) all.push_back({i - 2, i - 1, i});
      for (int j = 0; j < i && style_.kind == "pair"; ++j) {
        if (distance(x_[i], x_[j]) < style_.reach * scales_[0].length) all.push_back({j, i});
      }
    }
    return all;
  }

  [[nodiscard]] Real energy_of(const std::vector<Point>& at, const Scales& s) const {
    const Real arm = distance(at[0], at[1]);
    if (at.size() == 2) return s.energy * style_.shape(arm / s.length, s);
    return s.energy *
           style_.shape(std::acos(dot(at[0] - at[1], at[2] - at[1]) / (arm * distance(at[2], at[1]))), s);
  }

  [[nodiscard]] std::vector<Expected> plain_sums(Real& virial) const {
    std::vector<Expected> all(x_.size());
    for (const std::vector<int>& atoms : interactions()) {
      const Scales& s = scales_[atoms[0] / chain];
      std::vector<Point> at;
      for (const int i : atoms) at.push_back(x_[i] - x_[atoms[0]]);
      const Real energy = energy_of(at, s);
      for (std::size_t k = 0; k < atoms.size(); ++k) {
        Point force;
        for (int axis = 0; axis < 3; ++axis) {
          const Real h = 1e-6L * s.length;
          const auto moved_by = [&](Real shift) {
            std::vector<Point> moved = at;
            moved[k][axis] += shift;
            return energy_of(moved, s);
          };
          force[axis] = ((moved_by(2 * h) - moved_by(-2 * h)) - 8 * (moved_by(h) - moved_by(-h))) / (12 * h);
        }
        Expected& atom = all[atoms[k]];
        for (int axis = 0; axis < 3; ++axis) atom.force[axis] += force[axis];
        atom.energy += energy / atoms.size();
        atom.largest_force = std::max(atom.largest_force, std::sqrt(dot(force, force)));
        atom.largest_energy = std::max(atom.largest_energy, std::abs(energy));
        virial += at[k][0] * force[1];
      }
    }
    return all;
  }

  const RangeCase& style_;
  int number_;
  bool is_si_;
  std::vector<Scales> scales_;
  std::vector<Point> x_;
};

TEST_CASE("each force style agrees with a plain sum, with coefficients spread over 30 decades") {
  std::mt19937 random(41);
  const Workspace space;
  std::vector<Sample> samples;
  std::string deck;
  for (const RangeCase& style : range_cases) {
    for (int k = 0; k < (style.interpolation > 0 ? 2 : 6); ++k) {
      deck += samples.emplace_back(style, random, static_cast<int>(samples.size())).deck(space);
    }
  }
  for (const char* flags : {"", "-pk kokkos neigh full"}) {
    const Outcome outcome = space.run(deck, 1, flags);
    for (const Sample& sample : samples) sample.check(space, outcome);
  }
}

std::string two_atoms(double distance, const std::string& box = "0 10") {
  return fmt::format(
      "region box block {1} {1} {1}\ncreate_box 2 box\nmass * 1\ncreate_atoms 1 single 1 1 1\ncreate_atoms 1 "
      "single "
      "{0} 1 1\nthermo_modify norm no\n",
      1 + distance, box);
}
double lj_force(double r) { return 24 * (2 * std::pow(r, -13) - std::pow(r, -7)); }

TEST_CASE("two colloids with a short-ranged repulsion keep their force while it falls by 14 decades") {
  const std::string deck =
      two_atoms(1.02) +
      "pair_style yukawa 40 2\npair_coeff * * $(5*exp(40))\nmass * 1e30\nset atom 2 vx 1\nfix move "
      "all nve\nvariable r equal x[2]-x[1]\nvariable f equal fx[2]\nthermo_style custom v_r v_f "
      "pe\nthermo_modify norm no format float %.17g\nthermo 1\nrun 160";
  const Numbers rows = run_deck(deck, 2).thermo();
  REQUIRE(rows.size() == 161);
  for (const std::vector<double>& row : rows) {
    const double energy = 5 * std::exp(-40 * (row[0] - 1)) / row[0];
    REQUIRE_THAT(row[1], WithinRel(energy * (40 + 1 / row[0]), 1e-7));
    REQUIRE_THAT(row[2], WithinRel(energy, 1e-9));
  }
}

TEST_CASE("a weak pair of one type keeps its force among many strong atoms of another") {
  const std::string deck =
      "lattice sc 1\nregion box block 0 30 0 8 0 8\nregion slab block 10 19 INF INF INF INF\ncreate_box 2 "
      "box\nmass * "
      "1\ncreate_atoms 2 single 1 1 1\ncreate_atoms 2 single 2 1 1\ncreate_atoms 1 region slab\npair_style "
      "lj/cut "
      "2.5\npair_coeff 1 1 1e7 1\npair_coeff 2 2 1e-7 1\nrun 20";
  CHECK_THAT(value_after(deck, "fx[2]", 2), WithinRel(24e-7, 1e-8));
}

TEST_CASE("forces follow a coefficient that fix adapt takes down by 20 decades at once") {
  const std::string deck =
      two_atoms(1.05) +
      "pair_style lj/cut 2.5\npair_coeff * * 1 1\nvariable e equal ternary(step<300,1e10,1e-10)\n"
      "fix tune all adapt 1 pair lj/cut epsilon 1 1 v_e\nrun 300";
  CHECK_THAT(value_after(deck, "fx[2]"), WithinRel(1e-10 * lj_force(1.05), 1e-9));
}

TEST_CASE("an overlap along x leaves the pressure along y as it is") {
  const auto pressure = [](const std::string& overlap, const std::string& steps, int ranks) {
    return value_after(
        "include liquid.inc\nchange_box all z delta 0 9 units box\ncreate_atoms 2 single 3 3 15 units box\n" +
            overlap + steps,
        "pyy", ranks);
  };
  const std::string overlap = "create_atoms 2 single 3.05 3 15 units box\n";
  const double plain = pressure("", "run 0", 1);
  CHECK_THAT(pressure(overlap, "", 1), WithinRel(plain, 1e-9));
  CHECK_THAT(pressure(overlap, "run 3", 1), WithinRel(plain, 1e-9));
  CHECK(pressure(overlap, "run 3", 3) == pressure(overlap, "run 3", 1));
}

TEST_CASE("a slow drift in a large periodic box is not rounded") {
  const std::string deck = two_atoms(3, "-2e6 2e6") +
                           "pair_style lj/cut 2.5\npair_coeff * * 1 1\nvelocity all set 1e-6 0 0\ntimestep "
                           "1e-4\nfix move all nve\nrun 1000";
  CHECK_THAT(value_after(deck, "x[1]-1"), WithinRel(1e-7, 1e-5));
}

TEST_CASE("faint dipoles have their torque beside a strong repulsion") {
  const std::string deck =
      "atom_style hybrid sphere dipole\n" + two_atoms(0.9) +
      "set atom 1 dipole 1e-9 0 0\nset atom 2 dipole 0 1e-9 0\npair_style lj/cut/dipole/cut "
      "2.5\npair_coeff * * 1e6 1\nrun 2";
  CHECK_THAT(Workspace().atoms_after(deck, "tqz")[1][0], WithinRel(-2e-18 / std::pow(0.9, 3), 1e-9));
}

TEST_CASE("a huge periodic box does not round the positions of the atoms near its middle") {
  const Outcome outcome =
      run_deck(two_atoms(1.05, "-1e13 1e13") + "pair_style lj/cut 2.5\npair_coeff * * 1 1\nrun 0\n" +
               results_of({{"force", "fx[2]"}}) +
               "pair_style none\nvelocity all set 1e-3 0 0\nfix move all nve\nrun 200\n" +
               results_of({{"place", "x[1]"}}));
  CHECK_THAT(outcome.result("force"), WithinRel(lj_force(1.05), 1e-10));
  CHECK_THAT(outcome.result("place"), WithinRel(1.001, 1e-12));
  CHECK(matches(outcome.output, "warning: the periodic box is so large"));
}

TEST_CASE("a bead in the fluid has the same mobility under a force of 1e-15") {
  const auto mobility = [](double force, int ranks) {
    const std::string deck = fmt::format(
        "region box block 0 6 0 6 0 6\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 single 2.8 1.3 2.9\nfix "
        "move all "
        "nve\nfix pull all addforce {} 0 0\nfix fluid all lb/fluid 4 3 1 dx 1 gamma 10\nrun 200",
        force);
    return value_after(deck, "vx[1]", ranks) / force;
  };
  CHECK_THAT(mobility(1e-15, 1), WithinRel(mobility(1e-7, 1), 1e-6));
  CHECK(mobility(1e-15, 3) == mobility(1e-15, 1));
}

const std::string fene =
    "atom_style bond\nregion box block 0 10 0 10 0 10\ncreate_box 1 box bond/types 1\nmass 1 1\n"
    "bond_style fene\nbond_coeff 1 30 1.5 1 1\nthermo_modify norm no\n";
std::string dimer(int first_id, double length) {
  return fmt::format(
      "create_atoms 1 single 2 {0} 5\ncreate_atoms 1 single {1} {0} 5\ncreate_bonds single/bond 1 {0} {2}\n",
      first_id, 2 + length, first_id + 1);
}

TEST_CASE("a fene bond has its true force below R0, and LAMMPS's clamped one once any is overstretched") {
  const std::string results = "run 0\n" + results_of({{"force", "fx[2]"}, {"energy", "pe"}});
  const Outcome tight = run_deck(fene + dimer(1, 1.49) + results);
  CHECK_THAT(tight.result("force"), WithinRel(-30 * 1.49 / (1 - 1.49 * 1.49 / 2.25), 1e-9));
  CHECK_FALSE(matches(tight.output, "overstretched"));

  const Outcome both = run_deck(fene + dimer(1, 1.49) + dimer(3, 2.9) + results, 2);
  CHECK_THAT(both.result("force"), WithinRel(-447, 1e-9));
  CHECK_THAT(both.result("energy"), WithinRel(2 * 77.712246888549, 1e-9));
  CHECK(matches(both.output,
                "warning: step 0: the fene bond between atom [34] and atom [34] is overstretched"));
  CHECK(matches(both.output, "clamped 2 times"));
}

TEST_CASE("an overstretched fene bond relaxes, with one warning") {
  const std::string dynamics = GENERATE("fix move all nve/limit 0.01\nfix drag all viscous 5\nrun 2000\n",
                                        "fix move all nve\nfix drag all viscous 20\nrun 2000\n");
  const Outcome outcome =
      run_deck(fene + dimer(1, 1.55) + dynamics + results_of({{"length", "x[2]-x[1]"}}), 2);
  CHECK_THAT(outcome.result("length"), WithinAbs(0.9609, 1e-4));
  CHECK(outcome.output.find("overstretched") == outcome.output.rfind("overstretched"));
  CHECK(matches(outcome.output, "clamped \\d+ times"));
}

TEST_CASE("two wall atoms in one place draw a warning, and leave the other atoms alone") {
  const std::string deck =
      two_atoms(1.05) +
      "create_atoms 2 single 6 6 6\nWALL\npair_style lj/cut 2.5\npair_coeff * * 1 1\ngroup free type "
      "1\nfix move free nve\nrun 50\n" +
      results_of({{"place", "x[2]"}});
  const auto with = [&](const std::string& line) {
    return std::string(deck).replace(deck.find("WALL"), 4, line);
  };
  const Outcome outcome = run_deck(with("create_atoms 2 single 6 6 6"), 2);
  CHECK(matches(outcome.output, "warning: step 0: the force on atom 3 is not finite"));
  CHECK_THAT(outcome.result("place"), WithinRel(run_deck(with("")).result("place"), 1e-12));
}

TEST_CASE("a global cutoff of 0 leaves the cutoffs to pair_coeff") {
  const std::string deck = two_atoms(1.05) + "pair_style lj/cut 0.0\npair_coeff * * 1 1 2.5\nrun 0";
  CHECK_THAT(value_after(deck, "fx[2]"), WithinRel(lj_force(1.05), 1e-10));
}

}  // namespace
}  // namespace mote::test
