// Every force style, on both drivers, against a brute-force sum of its textbook energy. The forces and the
// virial are derivatives of that sum. A new style joins with one line.
#include <functional>
#include <numbers>
#include <random>

#include "core/vec3.h"
#include "support/harness.h"

namespace mote::test {
namespace {

constexpr double pi = std::numbers::pi;

double lj(double r, double epsilon, double sigma) {
  return 4 * epsilon * (std::pow(sigma / r, 12) - std::pow(sigma / r, 6));
}
double wca(double r, double epsilon, double sigma) {
  return r < std::pow(2, 1.0 / 6) * sigma ? lj(r, epsilon, sigma) + epsilon : 0;
}
double within(double r, double cutoff, double energy) { return r < cutoff ? energy : 0; }
double hat(double r, double force, double cutoff) {
  return within(r, cutoff, force * (cutoff - r) * (cutoff - r) / (2 * cutoff));
}

/// Picks the value for types 1 1, 1 2 or 2 2, given their sum.
double by_types(int sum, double like_1, double unlike, double like_2) {
  return sum == 2 ? like_1 : (sum == 3 ? unlike : like_2);
}

struct ForceCase {
  std::string commands;
  std::function<double(double r, int type_sum)> pair = {};
  std::function<double(double r, int type)> bond = {};
  std::function<double(double theta, int type)> angle = {};
  std::array<double, 3> weights{0, 0, 0};
};

const std::string two_lj_types =
    "pair_style lj/cut 2.5\npair_coeff 1 1 1.3 0.9\npair_coeff 2 2 0.6 0.7 1.9\n";

std::function<double(double, int)> mixed_lj(double epsilon, double sigma, double cutoff) {
  return [=](double r, int t) {
    return within(r, by_types(t, 2.5, cutoff, 1.9),
                  lj(r, by_types(t, 1.3, epsilon, 0.6), by_types(t, 0.9, sigma, 0.7)));
  };
}

double sixth_mean(double a, double b) { return std::pow((std::pow(a, 6) + std::pow(b, 6)) / 2, 1.0 / 6); }

/// Beyond the inflection point, the cubic with the same value and slope there, no curvature, and a flat end.
double lj_cubic(double r, double epsilon, double sigma) {
  const double inflection = std::pow(26.0 / 7, 1.0 / 6) * sigma;
  if (r < inflection) return lj(r, epsilon, sigma);
  const double t = std::min((r - inflection) / (19.0 / 48 * inflection), 1.0);
  return lj(inflection, epsilon, sigma) * (1 - 1.5 * t + 0.5 * t * t * t);
}

double mie(double r, double epsilon, double sigma, double n, double m) {
  const double minimum = std::pow(n / m, 1 / (n - m));
  return epsilon * (std::pow(sigma / r, n) - std::pow(sigma / r, m)) /
         (std::pow(minimum, -m) - std::pow(minimum, -n));
}

double lj_slope(double r) { return -48 * std::pow(r, -13) + 24 * std::pow(r, -7); }
double lj_curvature(double r) { return 624 * std::pow(r, -14) - 168 * std::pow(r, -8); }

/// From 1.5 to 2.5, the integral of Hermite's cubic for the force.
double lj_smooth(double r) {
  const double t = std::max(r - 1.5, 0.0);
  return lj(std::min(r, 1.5), 1, 1) + lj_slope(1.5) * (t - t * t * t + t * t * t * t / 2) +
         lj_curvature(1.5) * (t * t / 2 - 2 * t * t * t / 3 + t * t * t * t / 4);
}

/// Switched from 1.5 to 2.5.
double lj_gromacs(double r) {
  const auto unshifted = [](double x) {
    const double t = std::max(x - 1.5, 0.0);
    return lj(x, 1, 1) + lj_slope(2.5) * (t * t * t * t / 2 - t * t * t) +
           lj_curvature(2.5) * t * t * t * (1.0 / 3 - t / 4);
  };
  return unshifted(r) - unshifted(2.5);
}

/// In the form of Brooks and others (1983).
double charmm_switch(double r, double inner, double outer) {
  const double falling = std::pow(outer * outer - r * r, 2) * (outer * outer + 2 * r * r - 3 * inner * inner);
  return r < inner ? 1 : within(r, outer, falling / std::pow(outer * outer - inner * inner, 3));
}

const std::string charges =
    "fix q all property/atom q\nset type 1 charge 0.7\nset type 2 charge -1.1\ndielectric 0.4\n";
double coulomb(double r, int t) { return by_types(t, 0.49, -0.77, 1.21) / (0.4 * r); }

/// A cubic, which splines reproduce exactly.
std::string cubic_table() {
  std::string rows;
  for (int k = 0; k < 9; ++k) {
    rows += fmt::format("{} {} {} {}\n", k + 1, 0.5 + k / 4.0, std::pow(2 - k / 4.0, 3),
                        3 * std::pow(2 - k / 4.0, 2));
  }
  return "CUBIC\nN 9 R 0.5 2.5 FPRIME -12 0\n\n" + rows + "BOND\nN 9 FP -12 0\n\n" + rows;
}

// clang-format off
const std::vector<ForceCase> force_cases{
    {two_lj_types, mixed_lj(sqrt(1.3 * 0.6), sqrt(0.9 * 0.7), sqrt(2.5 * 1.9))},
    {two_lj_types + "pair_modify mix arithmetic", mixed_lj(sqrt(1.3 * 0.6), 0.8, 2.2)},
    {two_lj_types + "pair_modify mix sixthpower", mixed_lj(sqrt(1.3 * 0.6) * std::pow(0.63, 3) / std::pow(sixth_mean(0.9, 0.7), 6), sixth_mean(0.9, 0.7), sixth_mean(2.5, 1.9))},
    {two_lj_types + "pair_coeff 2 1 0.2 0.8 3.9\nspecial_bonds lj 0.1 0 0.6", mixed_lj(0.2, 0.8, 3.9), {}, {}, {0.1, 0, 0.6}},
    {"pair_style lj/cut 6.1\npair_coeff * * 0.7 0.8\npair_modify shift yes", [](double r, int) { return within(r, 6.1, lj(r, 0.7, 0.8) - lj(6.1, 0.7, 0.8)); }},
    {"pair_style wca\npair_coeff 1 1 1.3 1.1\npair_coeff 2 2 0.6 0.9\nspecial_bonds fene", [](double r, int t) { return wca(r, by_types(t, 1.3, sqrt(0.78), 0.6), by_types(t, 1.1, sqrt(0.99), 0.9)); }, {}, {}, {0, 1, 1}},
    {"pair_style soft 1.7\npair_coeff 1 1 9\npair_coeff 2 2 4", [](double r, int t) { return within(r, 1.7, by_types(t, 9, 6, 4) * (1 + cos(pi * r / 1.7))); }},
    {"pair_style hat 1.7\npair_coeff * * 9\npair_coeff 2 2 4 1.2", [](double r, int t) { return hat(r, by_types(t, 9, 9, 4), by_types(t, 1.7, 1.7, 1.2)); }},
    {"pair_style dpd 0 1.7 5\npair_coeff * * 9 3\npair_coeff 2 2 4 3 1.2\nspecial_bonds lj 0.3 0 1", [](double r, int t) { return hat(r, by_types(t, 9, 9, 4), by_types(t, 1.7, 1.7, 1.2)); }, {}, {}, {0.3, 0, 1}},
    {"pair_style dpd/ext 0 5.2 5\npair_coeff * * 0.9 3 2 1 1", [](double r, int) { return hat(r, 0.9, 5.2); }},
    {"pair_style lj/expand 2\npair_coeff 1 1 1.3 0.7 0.1\npair_coeff 2 2 1.3 0.7 -0.2\npair_modify shift yes", [](double r, int t) { const double gap = r - by_types(t, 0.1, -0.05, -0.2); return within(gap, 2, lj(gap, 1.3, 0.7) - lj(2, 1.3, 0.7)); }},
    {"pair_style lj/cubic\npair_coeff * * 1.3 0.9", [](double r, int) { return lj_cubic(r, 1.3, 0.9); }},
    {"pair_style lj/smooth 1.5 2.5\npair_coeff * * 1 1", [](double r, int) { return within(r, 2.5, lj_smooth(r)); }},
    {"fix q all property/atom q\npair_style lj/charmm/coul/charmm 1.3 2.4\npair_coeff 1 1 1.3 0.9\npair_coeff 2 2 0.6 0.7 5 5", [](double r, int t) { return charmm_switch(r, 1.3, 2.4) * lj(r, by_types(t, 1.3, sqrt(1.3 * 0.6), 0.6), by_types(t, 0.9, 0.8, 0.7)); }},
    {"pair_style lj/gromacs 1 2\npair_coeff * * 1 1 1.5 2.5", [](double r, int) { return within(r, 2.5, lj_gromacs(r)); }},
    {"pair_style lj/smooth/linear 2.2\npair_coeff * * 1 1", [](double r, int) { return within(r, 2.2, lj(r, 1, 1) - lj(2.2, 1, 1) - (r - 2.2) * lj_slope(2.2)); }},
    {"pair_style wf/cut 2\npair_coeff * * 1.3 1 1 1\npair_coeff 2 2 1 1 1 2", [](double r, int t) { return within(r, 2, t < 4 ? 1.3 * (std::pow(r, -2) - 1) * std::pow(4 / (r * r) - 1, 2) : 0.032 * (std::pow(r, -4) - 1) * std::pow(16 / std::pow(r, 4) - 1, 2)); }},
    {"pair_style cosine/squared 2.4\npair_coeff * * 1.3 1.1 wca\npair_coeff 1 2 1.3 1.1", [](double r, int t) { return (t == 3 ? 0 : wca(r, 1.3, 1.1 / std::pow(2, 1.0 / 6))) - within(r, 2.4, 1.3 * std::pow(cos(pi * std::max(r - 1.1, 0.0) / 2.6), 2)); }},
    {"pair_style mie/cut 2.4\npair_coeff 1 1 1.3 0.9 16 6.5\npair_coeff 2 2 1.3 0.9 9 6.5", [](double r, int t) { return within(r, 2.4, mie(r, 1.3, 0.9, by_types(t, 16, 12, 9), 6.5)); }},
    {"pair_style nm/cut 2.4\npair_coeff * * 1.3 1.1 8 4", [](double r, int) { return within(r, 2.4, mie(r, 1.3, 1.1 / std::pow(2, 0.25), 8, 4)); }},
    {"pair_style lj96/cut 2.4\npair_coeff * * 2.7 0.9", [](double r, int) { return within(r, 2.4, mie(r, 1.6, 0.9, 9, 6)); }},
    {"pair_style lj/spica 2.4\npair_coeff 1 1 lj9_6 1.3 0.9\npair_coeff 1 2 lj12_4 1.3 0.9\npair_coeff 2 2 lj12_5 1.3 0.9", [](double r, int t) { return within(r, 2.4, mie(r, 1.3, 0.9, by_types(t, 9, 12, 12), by_types(t, 6, 4, 5))); }},
    {"pair_style lj/cut/soft 2 0.5 2.4\npair_coeff * * 1.3 1 0.6", [](double r, int) { return within(r, 2.4, 0.36 * lj(std::pow(0.08 + std::pow(r, 6), 1.0 / 6), 1.3, 1)); }},
    {"pair_style gauss/cut 2.4\npair_coeff * * 1.3 1.4 0.5", [](double r, int) { return within(r, 2.4, 2.6 / sqrt(2 * pi) * std::exp(-2 * (r - 1.4) * (r - 1.4))); }},
    {"pair_style morse/smooth/linear 2\npair_coeff * * 1.2 1 1", [](double r, int) { const auto morse = [](double x) { return 1.2 * std::pow(1 - std::exp(1 - x), 2); }; return within(r, 2, morse(r) - morse(2) - (r - 2) * 2.4 * (std::exp(-1) - std::exp(-2))); }},
    {"pair_style hybrid/scaled 0.4 wca -2 gauss 2.2 5 soft 2\npair_coeff * * wca 1.3 1.1\npair_coeff * * gauss 3 0.7\npair_coeff * * soft 1\npair_modify pair soft compute no\nspecial_bonds lj 0 0.5 0.5\npair_modify pair wca special lj 0 0.2 1\npair_modify pair gauss special lj/coul 0 0.2 1", [](double r, int) { return 0.4 * wca(r, 1.3, 1.1) + within(r, 2.2, 6 * std::exp(-0.7 * r * r)); }, {}, {}, {0, 0.2, 1}},
    {"pair_style morse 2.7\npair_coeff * * 1.2 2.5 1.1", [](double r, int) { return within(r, 2.7, 1.2 * (std::exp(-5 * (r - 1.1)) - 2 * std::exp(-2.5 * (r - 1.1)))); }},
    {"pair_style yukawa 1.3 2.6\npair_coeff 1 1 9\npair_coeff 2 2 4", [](double r, int t) { return within(r, 2.6, by_types(t, 9, 6, 4) * std::exp(-1.3 * r) / r); }},
    {"pair_style gauss 2.2\npair_coeff * * 3 0.7", [](double r, int) { return within(r, 2.2, -3 * std::exp(-0.7 * r * r)); }},
    {"pair_style table spline 20000\npair_coeff * * cubic.table CUBIC", [](double r, int) { return within(r, 2.5, std::pow(2.5 - r, 3)); }},
    {charges + "pair_style coul/cut 3.1\npair_coeff * *\nspecial_bonds coul 0.2 0 0.7", [](double r, int t) { return within(r, 3.1, coulomb(r, t)); }, {}, {}, {0.2, 0, 0.7}},
    {charges + "pair_style coul/debye 0.8 3.1\npair_coeff * *", [](double r, int t) { return within(r, 3.1, coulomb(r, t) * std::exp(-0.8 * r)); }},
    {charges + "pair_style lj/cut/coul/cut 2 3\npair_coeff * * 1.3 0.8", [](double r, int t) { return within(r, 2, lj(r, 1.3, 0.8)) + within(r, 3, coulomb(r, t)); }},
    {charges + "pair_style lj/cut/coul/debye 0.8 2.5\npair_coeff * * 1.3 0.8 2.8 2.1", [](double r, int t) { return within(r, 2.8, lj(r, 1.3, 0.8)) + within(r, 2.1, coulomb(r, t) * std::exp(-0.8 * r)); }},
    {"pair_style hybrid wca gauss 2.2\npair_coeff * * wca 1.3 1.1\npair_coeff 2 2 gauss 3 0.7\npair_coeff 1 2 none", [](double r, int t) { return by_types(t, wca(r, 1.3, 1.1), 0, within(r, 2.2, -3 * std::exp(-0.7 * r * r))); }},
    {"pair_style hybrid/overlay wca gauss 2.2\npair_coeff * * wca 1.3 1.1\npair_coeff 2 2 gauss 3 0.7", [](double r, int t) { return wca(r, 1.3, 1.1) + by_types(t, 0, 0, within(r, 2.2, -3 * std::exp(-0.7 * r * r))); }},
    {"pair_style zero 2\npair_coeff * *\nbond_style harmonic\nbond_coeff 1 70 0.8\nbond_coeff 2 3 0", {}, [](double r, int t) { return t == 1 ? 70 * (r - 0.8) * (r - 0.8) : 3 * r * r; }},
    {"bond_style fene\nbond_coeff 1 30 1.5 1.2 0.95\nbond_coeff 2 7 2 0 1", {}, [](double r, int t) { return t == 1 ? wca(r, 1.2, 0.95) - 15 * 2.25 * log(1 - r * r / 2.25) : -14 * log(1 - r * r / 4); }},
    {"pair_style lepton 2.2\npair_coeff * * 4*e*(x^12-x^6);x=0.9/r;e=1.3\npair_coeff 2 2 step(1.4-r)*(1.4-r)^2.5 1.9", [](double r, int t) { return t == 4 ? within(r, 1.4, std::pow(1.4 - r, 2.5)) : within(r, 2.2, lj(r, 1.3, 0.9)); }},
    {"bond_style hybrid fene/expand morse\nbond_coeff 1 fene/expand 30 1.5 1.2 0.8 0.1\nbond_coeff 2 morse 9 1.7 0.9", {}, [](double r, int t) { return t == 1 ? wca(r - 0.1, 1.2, 0.8) - 15 * 2.25 * log(1 - std::pow((r - 0.1) / 1.5, 2)) : 9 * std::pow(1 - std::exp(1.7 * (0.9 - r)), 2); }},
    {"special_bonds lj/coul 1 1 1\npair_style soft 1.6\npair_coeff * * 7\nbond_style hybrid quartic harmonic\nbond_coeff 1 quartic 90 -0.5 0.2 1.05 3\nbond_coeff 2 harmonic 4 0.8", [](double r, int) { return within(r, 1.6, 7 * (1 + cos(pi * r / 1.6))); }, [](double r, int t) { return t == 2 ? 4 * std::pow(r - 0.8, 2) : within(r, 1.05, 90 * std::pow(r - 1.05, 2) * (r - 0.55) * (r - 1.25) + 3 + wca(r, 1, 1) - 7 * (1 + cos(pi * r / 1.6))); }, {}, {1, 1, 1}},
    {"bond_style hybrid nonlinear class2\nbond_coeff 1 nonlinear 7 0.9 0.6\nbond_coeff 2 class2 0.8 5 -3 11", {}, [](double r, int t) { return t == 1 ? 7 / (0.36 / std::pow(r - 0.9, 2) - 1) : 5 * std::pow(r - 0.8, 2) - 3 * std::pow(r - 0.8, 3) + 11 * std::pow(r - 0.8, 4); }},
    {"bond_style hybrid harmonic/shift/cut harmonic/shift\nbond_coeff 1 harmonic/shift/cut 2 0.8 1\nbond_coeff 2 harmonic/shift 2 0.8 1", {}, [](double r, int t) { return within(r, t == 1 ? 1 : 9, 50 * (r - 0.8) * (r - 0.8) - 2); }},
    {"bond_style hybrid gaussian lepton\nbond_coeff 1 gaussian 1.3 2 0.4 0.3 0.9 0.2 0.1 1.1\nbond_coeff 2 lepton 0.7 cosh(3*r)", {}, [](double r, int t) { return t == 2 ? std::cosh(3 * (r - 0.7)) - 1 : -1.3 * log((0.4 / 0.3 * std::exp(-2 * std::pow((r - 0.9) / 0.3, 2)) + 2 * std::exp(-200 * std::pow(r - 1.1, 2))) / sqrt(pi / 2)); }},
    {"bond_style hybrid table spline 50\nbond_coeff 1 table cubic.table BOND\nbond_coeff 2 none", {}, [](double r, int t) { return t == 1 ? std::pow(2.5 - r, 3) : 0; }},
    {"angle_style hybrid cosine/squared cosine/periodic\nangle_coeff 1 cosine/squared 4 120\nangle_coeff 2 cosine/periodic 9 -1 3", {}, {}, [](double theta, int t) { return t == 1 ? 4 * std::pow(cos(theta) + 0.5, 2) : 2 * (1 - cos(3 * theta)); }},
    {"angle_style hybrid cosine/delta cosine/shift\nangle_coeff 1 cosine/delta 4 120\nangle_coeff 2 cosine/shift 6 45", {}, {}, [](double theta, int t) { return t == 1 ? 4 * (1 - cos(theta - 2 * pi / 3)) : -3 * (1 + cos(theta - pi / 4)); }},
    {"angle_style charmm\nangle_coeff * 4 110 0 1.5", {}, {}, [](double theta, int) { return 4 * std::pow(theta - pi * 11 / 18, 2); }},
    {"angle_style hybrid quartic gaussian\nangle_coeff 1 quartic 90 5 -3 2\nangle_coeff 2 gaussian 2 1 0.5 0.5 90", {}, {}, [](double theta, int t) { return t == 1 ? 5 * std::pow(theta - pi / 2, 2) - 3 * std::pow(theta - pi / 2, 3) + 2 * std::pow(theta - pi / 2, 4) : log(pi / 2) + 16 * std::pow(theta - pi / 2, 2); }},
    {"angle_style lepton no_offset\nangle_coeff * 90 2+tanh(theta)", {}, {}, [](double theta, int) { return 2 + std::tanh(theta - pi / 2); }},
    {"angle_style cosine\nangle_coeff 1 1.7\nangle_coeff 2 -0.4", {}, {}, [](double theta, int t) { return (t == 1 ? 1.7 : -0.4) * (1 + cos(theta)); }},
    {"angle_style harmonic\nangle_coeff 1 12 110\nangle_coeff 2 3 180", {}, {}, [](double theta, int t) { return t == 1 ? 12 * std::pow(theta - 11 * pi / 18, 2) : 3 * std::pow(theta - pi, 2); }},
};
// clang-format on

/// Random chains of five beads, in a periodic box that the longer cutoffs exceed.
class Chains {
 public:
  static constexpr int length = 5;
  static constexpr int count = 40;
  Vec3 box{4.9, 7.3, 5.6};
  std::vector<Vec3> x;  // unwrapped

  Chains() {
    std::mt19937 random(12);
    std::uniform_real_distribution<> uniform(-1, 1);
    while (x.size() < count) {
      const Vec3 direction{uniform(random), uniform(random), uniform(random)};
      const Vec3 next = x.size() % length == 0
                            ? times(box, direction)
                            : x.back() + ((1 + 0.15 * uniform(random)) / norm(direction)) * direction;
      if (std::ranges::all_of(x, [&](const Vec3& other) { return norm(nearest(next - other)) > 0.8; })) {
        x.push_back(next);
      }
    }
  }

  static int type_of(int index) { return index % 3 == 0 ? 2 : 1; }

  [[nodiscard]] std::string data_file() const {
    std::string atoms;
    std::string bonds;
    std::string angles;
    for (int i = 0; i < count; ++i) {
      atoms += fmt::format("{} {} {} {} {} {}\n", i + 1, i / length + 1, type_of(i), x[i].x, x[i].y, x[i].z);
      if (i % length >= 1) bonds += fmt::format("{} {} {} {}\n", i, type_of(i), i, i + 1);
      if (i % length >= 2) angles += fmt::format("{} {} {} {} {}\n", i, type_of(i), i - 1, i, i + 1);
    }
    return fmt::format(
        "chains\n{} atoms\n{} bonds\n{} angles\n2 atom types\n2 bond types\n2 angle types\n0 {} xlo xhi\n0 "
        "{} ylo yhi\n0 {} zlo zhi\n"
        "Masses\n1 1\n2 1\nAtoms\n{}Bonds\n{}Angles\n{}",
        count, count / length * 4, count / length * 3, box.x, box.y, box.z, atoms, bonds, angles);
  }

  /// With every separation d replaced by d + strain * d[from] along `to`. Given an atom, the pairs without it
  /// are left out.
  [[nodiscard]] double energy(const ForceCase& style, double strain = 0, int to = 0, int from = 0,
                              int atom = -1) const {
    const auto strained = [&](Vec3 d) {
      d[to] += strain * d[from];
      return d;
    };
    double total = 0;
    for (int i = 0; i < count; ++i) {
      if (style.bond && i % length >= 1) total += style.bond(norm(strained(x[i] - x[i - 1])), type_of(i));
      if (style.angle && i % length >= 2) {
        const Vec3 a = strained(x[i - 2] - x[i - 1]);
        const Vec3 b = strained(x[i] - x[i - 1]);
        total += style.angle(acos(dot(a, b) / (norm(a) * norm(b))), type_of(i));
      }
      for (int j = 0; style.pair && j <= i; ++j) {
        if (atom >= 0 && atom != i && atom != j) continue;
        const Vec3 separation = nearest(x[i] - x[j]);
        for (int image = 0; image < 27; ++image) {
          const Int3 shift{image % 3 - 1, image / 3 % 3 - 1, image / 9 - 1};
          const double r = norm(strained(separation + times(box, to_vec(shift))));
          if (r > 0) {
            total += weight_of(style, i, j, shift == Int3{}) * style.pair(r, type_of(i) + type_of(j));
          }
        }
      }
    }
    return total;
  }

 private:
  [[nodiscard]] Vec3 nearest(Vec3 d) const {
    for (int axis = 0; axis < 3; ++axis) d[axis] = std::remainder(d[axis], box[axis]);
    return d;
  }

  static double weight_of(const ForceCase& style, int i, int j, bool is_nearest) {
    if (i == j) return 0.5;
    return is_nearest && i / length == j / length && i - j <= 3 ? style.weights[i - j - 1] : 1;
  }
};

/// A fourth-order central difference.
double slope_at_zero(const std::function<double(double)>& function) {
  constexpr double h = 2e-6;
  return (8 * (function(h) - function(-h)) - (function(2 * h) - function(-2 * h))) / (12 * h);
}

TEST_CASE("each force style has its textbook energy, and that energy's derivatives") {
  const ForceCase style = GENERATE(from_range(force_cases));
  const Chains chains;
  const Workspace space;
  space.write("chains.data", chains.data_file());
  space.write("cubic.table", cubic_table());
  const std::string deck =
      "atom_style angle\nread_data chains.data\n" + style.commands +
      "\nthermo_style custom pe pxx pyy pzz pxy pxz pyz\nthermo_modify norm no format float %.17g\nrun 0\n";

  const double energy = chains.energy(style);
  std::vector<double> pressure;
  for (const auto& axes : {std::pair(0, 0), {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}) {
    pressure.push_back(-slope_at_zero([&](double h) {
      return chains.energy(style, h, axes.first, axes.second);
    }) / (chains.box.x * chains.box.y * chains.box.z));
  }
  std::vector<double> forces;
  for (int k = 0; k < 3 * Chains::count; ++k) {
    forces.push_back(-slope_at_zero([&](double h) {
      Chains moved = chains;
      moved.x[k / 3][k % 3] += h;
      return moved.energy(style, 0, 0, 0, k / 3);
    }));
  }

  // Floats round to 6e-8, which powers of r multiply. Terms may cancel, and their errors need not.
  ForceCase magnitudes{"",
                       [&](double r, int types) { return style.pair ? std::abs(style.pair(r, types)) : 0; }};
  magnitudes.weights = style.weights;
  const double all_terms = chains.energy(magnitudes);
  const double largest_force = std::max(std::ranges::max(forces), -std::ranges::min(forces));

  for (const auto& [ranks, flags, rounding] : {std::tuple(1, "", 0.0),
                                               {3, "", 0.0},
                                               {2, "-pk kokkos neigh full", 0.0},
                                               {1, "-pk kokkos precision mixed", 2e-6}}) {
    CAPTURE(style.commands, ranks, flags);
    const Numbers dumped = space.atoms_after(deck, "fx fy fz", ranks, flags);
    const std::vector<double> row = Outcome{0, space.read("log.lammps")}.thermo().at(0);
    CHECK_THAT(row[0], WithinAbs(energy, 1e-8 + rounding * all_terms));
    // A pair's virial is up to 12 times its energy.
    const double stress = 12 * all_terms / (chains.box.x * chains.box.y * chains.box.z);
    for (int k = 0; k < 6; ++k) CHECK_THAT(row[1 + k], WithinAbs(pressure[k], 1e-7 + rounding * stress));
    double worst = 0;
    for (int k = 0; k < 3 * Chains::count; ++k) {
      worst = std::max(worst, std::abs(dumped[k / 3][k % 3] - forces[k]));
    }
    CHECK(worst < 1e-6 + rounding * largest_force);  // the first is the error of the differences
  }
}

TEST_CASE("rounding leaves forces right to 1e-9 of a typical one, in any units and at overlaps") {
  const auto [units, epsilon, sigma] = GENERATE(table<std::string, double, double>(
      {{"lj", 0.7, 1.1}, {"si", 1.65e-21, 3.4e-10}, {"real", 0.238, 3.4}}));
  for (const double distance : {0.2, 0.95, 1.3, 2.4}) {
    const std::string deck = fmt::format(
        "units {0}\nlattice none {2}\nregion box block 0 8 0 8 0 8\ncreate_box 1 box\nmass 1 1\ncreate_atoms "
        "1 single 1 1 1\n"
        "create_atoms 1 single {3} 1 1\npair_style lj/cut {4}\npair_coeff 1 1 {1} {2}\nrun 0",
        units, epsilon, sigma, 1 + distance, 2.5 * sigma);
    const double expected = 24 * epsilon / sigma * (2 * std::pow(distance, -13) - std::pow(distance, -7));
    CAPTURE(units, distance);
    CHECK_THAT(Workspace().atoms_after(deck, "fx")[1][0],
               WithinAbs(expected, 1e-9 * epsilon / sigma) || WithinRel(expected, 1e-11));
  }
}

TEST_CASE("coefficients of types without atoms do not coarsen the forces") {
  const std::string deck = "include liquid.inc\nset type 2 type 1\n";
  CHECK(value_after(deck + "pair_coeff 2 2 1e9 1", "pe") == value_after(deck, "pe"));
}

TEST_CASE("the tail correction is the integral over a uniform fluid") {
  const std::string deck =
      "include liquid.inc\npair_modify tail yes\ncompute virial all pressure NULL virial\nthermo_modify norm "
      "no\n";
  const double volume = 1080;
  double energy = 0;
  double pressure = 0;
  for (const auto& [pairs, epsilon, sigma, cutoff] : {std::tuple(648.0 * 648, 1.0, 1.0, 2.5),
                                                      {216.0 * 216, 0.6, 0.9, 2.2},
                                                      {2.0 * 648 * 216, sqrt(0.6), sqrt(0.9), sqrt(5.5)}}) {
    constexpr int points = 100'000;
    for (int k = 0; k < points; ++k) {  // over u = cutoff / r
      const double r = cutoff * points / (k + 0.5);
      const double shell = pairs / volume * 2 * pi * r * r * (r * r / cutoff / points);
      energy += shell * lj(r, epsilon, sigma);
      pressure +=
          shell * 24 * epsilon * (2 * std::pow(sigma / r, 12) - std::pow(sigma / r, 6)) / (3 * volume);
    }
  }
  CHECK_THAT(value_after(deck, "etail", 2), WithinRel(energy, 1e-8));
  CHECK_THAT(value_after(deck, "c_virial") - value_after(deck + "pair_modify tail no", "c_virial"),
             WithinRel(pressure, 1e-8));
}

TEST_CASE("exclusions remove just the pairs they name") {
  const std::string deck =
      "include melt10.inc\npair_style lj/cut 2.0\npair_coeff * * 1 1\ngroup a type 1\ngroup b type 2\n";
  const auto energy = [&](const std::string& change) { return value_after(deck + change, "evdwl", 2); };
  const double all = energy("");
  CHECK_THAT(energy("neigh_modify exclude type 2 1"), WithinAbs(energy("pair_coeff 1 2 0 1"), 1e-12));
  CHECK_THAT(energy("neigh_modify exclude group a b"), WithinAbs(energy("pair_coeff 1 2 0 1"), 1e-12));
  CHECK_THAT(
      energy("neigh_modify exclude molecule/intra all") + energy("neigh_modify exclude molecule/inter all"),
      WithinAbs(all, 1e-12));
  CHECK(energy("neigh_modify exclude type 1 1 exclude none") == all);
}

}  // namespace
}  // namespace mote::test
