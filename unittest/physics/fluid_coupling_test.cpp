// Atoms in the lattice Boltzmann fluid, against Stokes flow and the fluctuation-dissipation theorem.
#include <numbers>

#include "support/fluid.h"

namespace mote::test {
namespace {

constexpr double hasimoto = 2.837297;
constexpr double six_pi = 6 * std::numbers::pi;

/// One atom that a small force pulls along x, through a fluid that gets the opposite force. All is in lattice
/// units.
struct Drag {
  Solvent solvent = solvents[0];
  int edge = 10;
  double nu = 0.4;
  double gamma = 2;
  int stencil = 3;
  int nevery = 1;
  std::array<double, 3> place{3, 3, 3};

  static constexpr double force = 1e-7;
  static constexpr double mass = 5;

  [[nodiscard]] std::string deck(int steps) const {
    return solvent.box({edge, edge, edge}, nevery, mass) +
           fmt::format("create_atoms 1 single {} units box\nfix move all nve\nfix pull all addforce {} 0 0\n",
                       solvent.place(place), force * solvent.force()) +
           solvent.fix(nevery, nu,
                       fmt::format("gamma {} stencil {} bodyforce {} 0 0", gamma * solvent.friction(),
                                   stencil, -force / std::pow(edge, 3) * solvent.speed() / solvent.step)) +
           fmt::format("variable v equal vcm(all,x)\nfix mean all ave/time 1 {0} {1} v_v\nrun {1}",
                       2 * nevery, steps * nevery) +
           results_of({{"v", "f_mean"}});
  }

  /// Relative to the mean fluid, which recoils, and which the atom meets half-way through its own impulse.
  [[nodiscard]] double mobility(const Outcome& outcome) const {
    return outcome.result("v") / solvent.speed() * (1 + mass / std::pow(edge, 3)) / force +
           0.5 / (nevery * std::pow(edge, 3));
  }
  [[nodiscard]] double mobility() const {
    return mobility(run_deck(deck(150 + static_cast<int>(0.3 * edge * edge / nu))));
  }

  /// With Hasimoto's correction for the images.
  [[nodiscard]] double free_mobility() const { return mobility() + hasimoto / (six_pi * nu * edge); }
};

TEST_CASE("the mobility falls with the box as Hasimoto found") {
  const Solvent solvent = GENERATE(from_range(solvents));
  const double small = Drag{.solvent = solvent, .edge = 10}.mobility();
  const double large = Drag{.solvent = solvent, .edge = 20}.mobility();
  // The next term is 4 pi a^2 / (3 L^3), for a stencil with a radius of about one cell.
  CHECK_THAT((large - small) * six_pi * 0.4 / (1. / 10 - 1. / 20), WithinRel(hasimoto, 0.03));
}

TEST_CASE("each stencil has one g, whatever the viscosity and the friction, and the log gives its result") {
  const auto [stencil, g] = GENERATE(table<int, double>({{2, 14.3}, {3, 19.4}, {4, 25.6}}));
  // The mean over a cell by a rule of two points, of which one stands for both by symmetry: Gauss's for the
  // polynomial, and the midpoint rule for the smooth kernels.
  const double at = stencil == 2 ? 3.5 - 0.5 / std::numbers::sqrt3 : 3.25;
  const Drag slow{.edge = 14, .nu = 0.1, .gamma = 3, .stencil = stencil, .place = {at, at, at}};
  const Drag fast{.edge = 14, .nu = 0.7, .gamma = 1.2, .stencil = stencil, .place = {at, at, at}};
  const auto g_of = [](const Drag& drag) { return 1 / (drag.nu * (drag.free_mobility() - 1 / drag.gamma)); };
  const double measured = g_of(fast);
  CAPTURE(stencil);
  CHECK_THAT(g_of(slow), WithinRel(measured, 1e-3));
  CHECK_THAT(measured, WithinRel(g, 0.01));

  const double friction = slow.solvent.friction() / (1 / slow.gamma + 1 / (g * slow.nu));
  const std::string log = run_deck(slow.deck(2)).output;
  CAPTURE(log);
  CHECK(matches(log, fmt::format("effective friction = {:.4g}, hydrodynamic radius = {:.4g}", friction,
                                 friction / (six_pi * slow.nu * slow.solvent.viscosity()))));
}

TEST_CASE("a fluid step of several timesteps keeps the mobility") {
  const double each_step = Drag{.nu = 0.1}.mobility();
  CHECK_THAT((Drag{.nu = 0.1, .nevery = 4}.mobility()), WithinRel(each_step, 0.01));
}

/// The x component of Oseen's tensor with its periodic images, times the viscosity. This is the wave part of
/// an Ewald sum, whose other part has died away at four cells.
double periodic_oseen(const std::array<int, 3>& r, int edge) {
  const double unit = 2 * std::numbers::pi / edge;
  double sum = 0;
  for (int a = -20; a <= 20; ++a) {
    for (int b = -20; b <= 20; ++b) {
      for (int c = -20; c <= 20; ++c) {
        const double n2 = a * a + b * b + c * c;
        if (n2 == 0) continue;
        const double k2 = n2 * unit * unit;
        sum += (1 - a * a / n2) / k2 * (1 + k2 / 2) * std::exp(-k2 / 2) *
               std::cos(unit * (a * r[0] + b * r[1] + c * r[2]));
      }
    }
  }
  return sum / std::pow(edge, 3);
}

TEST_CASE("far from a dragged atom the flow is Oseen's") {
  const Drag drag{.solvent = solvents[2], .edge = 24, .nu = 0.7};
  const std::array<std::array<int, 3>, 4> offsets{{{7, 0, 0}, {0, 6, 0}, {5, 4, 3}, {11, 0, 8}}};
  std::string deck = drag.deck(260);
  for (std::size_t k = 0; k < offsets.size(); ++k) {
    const std::string id = fmt::format("u{}", k);
    deck += "\n" + drag.solvent.probe(id, {3 + offsets[k][0], 3 + offsets[k][1], 3 + offsets[k][2]}) +
            results_of({{id, "c_" + id + "[1]"}});
  }
  const Outcome outcome = run_deck(deck, 2);
  const double recoil = Drag::mass * outcome.result("v") / std::pow(drag.edge, 3);
  for (std::size_t k = 0; k < offsets.size(); ++k) {
    const double distance = std::hypot(offsets[k][0], offsets[k][1], offsets[k][2]);
    const double flow =
        (outcome.result(fmt::format("u{}", k)) + recoil) / drag.solvent.speed() * drag.nu / Drag::force;
    CAPTURE(k);
    // The stencil's own size adds a share of about 1 / distance^2.
    CHECK_THAT(flow,
               WithinAbs(periodic_oseen(offsets[k], drag.edge), 0.03 / (8 * std::numbers::pi * distance)));
  }
}

TEST_CASE("the velocity of a kicked atom has the long-time tail") {
  const Solvent& solvent = solvents[1];
  constexpr double nu = 0.15;
  constexpr double mass = 0.8;
  const Numbers rows =
      run_deck(
          solvent.box({56, 56, 56}, 2, mass) +
          fmt::format(
              "create_atoms 1 single {} units box\nvelocity all set {} 0 0 units box\nfix move all nve\n",
              solvent.place({3, 3, 3}), 1e-4 * solvent.speed()) +
          solvent.fix(2, nu, fmt::format("gamma {} stencil 3", 0.7 * solvent.friction())) +
          "variable v equal vcm(all,x)\nthermo_style custom step v_v\nthermo 30\nrun 120")
          .thermo();
  // v = (2/3) p / (4 pi nu t)^(3/2), until sound has gone round the box. Its power -2/3 leaves out the origin
  // of time.
  const auto age = [&](int row) {
    return std::pow(1.5 * rows.at(row)[1] / (mass * 1e-4 * solvent.speed()), -2. / 3) /
           (4 * std::numbers::pi * nu);
  };
  CHECK_THAT(age(3) - age(2), WithinRel(15, 0.02));
  CHECK_THAT(age(4) - age(3), WithinRel(15, 0.02));
}

TEST_CASE("atoms take the temperature of the fluid, each with its own friction") {
  const auto [which, stencil, nevery] = GENERATE(table<int, int, int>({{1, 2, 3}, {2, 4, 1}}));
  const Solvent& solvent = solvents[which];
  const double temperature = solvent.temperature(3e-4);
  const Outcome outcome = run_deck(
      solvent.box({9, 9, 9}, nevery, 4) +
      fmt::format("create_atoms 1 random 100 5 NULL\nvariable G atom {}*(1+id%3)\nfix move all nve\n",
                  0.1 * solvent.friction()) +
      solvent.fix(nevery, 0.2, fmt::format("gamma v_G stencil {} noise {} 3", stencil, temperature)) +
      fmt::format("fix mean all ave/time {0} 80 {1} c_thermo_temp f_fluid[1]\nrun {1}", 30 * nevery,
                  2700 * nevery) +
      results_of({{"atoms", "f_mean[1]"}, {"fluid", "f_mean[2]"}}));
  CAPTURE(solvent.units);
  // Compute temp takes three degrees of freedom from the atoms, which they only share with the fluid.
  CHECK_THAT(outcome.result("atoms") * 0.99, WithinRel(temperature, variance_tolerance(80 * 300)));
  CHECK_THAT(outcome.result("fluid"), WithinRel(temperature, variance_tolerance(80 * 3 * 729)));
}

TEST_CASE(
    "strongly coupled atoms in wells have the fluid's temperature, also where they share nodes or meet "
    "walls") {
  const auto [which, stencil, damping, has_walls] =
      GENERATE(table<int, int, double, bool>({{0, 2, 0.2, false}, {1, 3, 0.8, false}, {2, 2, 0.4, true}}));
  const Solvent& solvent = solvents[which];
  constexpr int atoms = 150;
  constexpr int samples = 400;
  constexpr double kt = 1e-4;
  const Outcome outcome = run_deck(
      solvent.box({8, 8, 6}) +
      fmt::format("create_atoms 1 random {} 5 NULL\nfix move all nve\nfix wells all spring/self {}\nregion "
                  "slab block INF INF INF INF INF {}\n",
                  atoms, 0.01 * solvent.force() / solvent.spacing, has_walls ? solvent.spacing : -1) +
      solvent.fix(1, 0.1,
                  fmt::format("gamma {} stencil {} noise {} 3 {}", damping * solvent.friction(), stencil,
                              solvent.temperature(kt), has_walls ? "wall slab 0 0 0" : "")) +
      fmt::format("region wet block INF INF INF INF {} {}\ngroup wet region wet\ngroup dry subtract all "
                  "wet\ndelete_atoms group dry\n"
                  "compute heat all ke\nthermo_modify norm no\nrun 600\nfix mean all ave/time 60 {} {} "
                  "c_heat f_wells f_fluid[1]\nrun {}",
                  solvent.spacing, 6 * solvent.spacing, samples, 600 + 60 * samples, 60 * samples) +
      results_of(
          {{"kinetic", "f_mean[1]"}, {"wells", "f_mean[2]"}, {"fluid", "f_mean[3]"}, {"atoms", "atoms"}}));
  const double freedoms = 3 * outcome.result("atoms");
  const double energy = freedoms / 2 * kt * solvent.force() * solvent.spacing;
  CAPTURE(solvent.units);
  CHECK_THAT(outcome.result("kinetic"), WithinRel(energy, variance_tolerance(samples * freedoms)));
  // A well forgets in up to 120 steps.
  CHECK_THAT(outcome.result("wells"), WithinRel(energy, variance_tolerance(samples * freedoms / 2)));
  CHECK_THAT(outcome.result("fluid"),
             WithinRel(solvent.temperature(kt), variance_tolerance(samples * 3 * 320)));
}

TEST_CASE("next to a wall, a tracer and a probe read the Couette profile") {
  const auto [which, stencil] = GENERATE(table<int, int>({{0, 2}, {1, 3}, {2, 4}}));
  const Solvent& solvent = solvents[which];
  const std::array heights{0.1, 0.45, 0.8, 1.3, 5.7};
  std::string deck = "boundary p p f\n" + solvent.box({3, 3, 6});
  std::map<std::string, std::string> formulas;
  for (std::size_t k = 0; k < heights.size(); ++k) {
    const std::string place = solvent.place({0.3, 1, heights[k] - 0.5});
    deck += fmt::format("create_atoms 1 single {1} units box\ncompute u{0} all lb/probe {1}\n", k, place);
    formulas[fmt::format("atom{}", k)] = fmt::format("vy[{}]", k + 1);
    formulas[fmt::format("probe{}", k)] = fmt::format("c_u{}[2]", k);
  }
  const double speed = 1e-4 * solvent.speed();
  const Outcome outcome =
      run_deck(deck + "fix move all nve\n" +
                   solvent.fix(1, 0.3,
                               fmt::format("gamma {} stencil {} zwall_velocity {} {}", solvent.friction(),
                                           stencil, speed, 7 * speed)) +
                   "run 400" + results_of(formulas),
               2);
  for (std::size_t k = 0; k < heights.size(); ++k) {
    CAPTURE(stencil, heights[k]);
    CHECK_THAT(outcome.result(fmt::format("atom{}", k)), WithinRel((1 + heights[k]) * speed, 1e-5));
    CHECK_THAT(outcome.result(fmt::format("probe{}", k)), WithinRel((1 + heights[k]) * speed, 1e-5));
  }
}

TEST_CASE("setforce after the fluid holds an atom at its speed, against the same drag as a free one feels") {
  const Drag drag;
  const double mobility = drag.mobility();
  const Solvent& solvent = drag.solvent;
  const double speed = 1e-7 * mobility * solvent.speed();
  const Outcome outcome = run_deck(
      solvent.box({10, 10, 10}, 1, Drag::mass) +
      fmt::format("create_atoms 1 single {} units box\nvelocity all set {} 0 0 units box\nfix move all nve\n",
                  solvent.place(drag.place), speed) +
      solvent.fix(1, drag.nu, fmt::format("gamma {} stencil 3", drag.gamma * solvent.friction())) +
      "fix hold all setforce 0 0 0\nthermo_modify norm no\nrun 300" +
      results_of({{"v", "vx[1]"}, {"drag", "f_hold[1]"}, {"flow", "(f_fluid[3]-mass[1]*vx[1])/f_fluid[2]"}}));
  CHECK_THAT(outcome.result("v"), WithinRel(speed, 1e-12));
  // The fluid as a whole speeds up, which changes the flow around the atom by a part in a hundred.
  CHECK_THAT(-outcome.result("drag") / solvent.force() * mobility,
             WithinRel((speed - outcome.result("flow")) / solvent.speed(), 0.01));
}

TEST_CASE("a swimmer is free of force, and its flow is that of a force dipole") {
  const Solvent& solvent = solvents[1];
  const int distance = GENERATE(-2, 2);
  constexpr int edge = 28;
  constexpr double nu = 0.7;
  constexpr double force = 1e-7;
  const std::array<std::array<int, 3>, 4> offsets{{{6, 0, 0}, {9, 0, 0}, {-7, 0, 0}, {5, 4, 3}}};
  std::string deck =
      "atom_style dipole\n" + solvent.box({edge, edge, edge}) +
      fmt::format("create_atoms 1 single {} units box\nset atom 1 dipole 1 0 0\nfix move all nve\n",
                  solvent.place({3, 3, 3})) +
      solvent.fix(
          1, nu,
          fmt::format("gamma {} stencil 3 bulk_viscosity {}", solvent.friction(), 3 * solvent.viscosity())) +
      fmt::format("fix swim all propel/self dipole {}", force * solvent.force());
  CHECK(matches(run_deck(deck + "\nrun 0").output, "WARNING: fix swim .*add 'counter D'"));
  deck += fmt::format(" counter {}\n", distance * solvent.spacing);
  std::map<std::string, std::string> formulas{{"momentum", "f_fluid[3]"}, {"v", "vx[1]"}};
  std::string probes;
  for (std::size_t k = 0; k < offsets.size(); ++k) {
    deck += solvent.probe(fmt::format("u{}", k),
                          {3 + distance / 2 + offsets[k][0], 3 + offsets[k][1], 3 + offsets[k][2]});
    probes += fmt::format(" c_u{}[1]", k);
    formulas[fmt::format("u{}", k)] = fmt::format("f_mean[{}]", k + 1);
  }
  const Outcome outcome = run_deck(deck + "fix mean all ave/time 1 2 400" + probes +
                                       "\nrun 170\nrun 230 forces recompute" + results_of(formulas),
                                   2);
  CHECK_FALSE(matches(outcome.output, "WARNING"));
  CHECK(outcome.result("v") > force * solvent.speed());
  // Impulses are rounded to at most 2^-30 of the largest.
  CHECK_THAT(outcome.result("momentum"),
             WithinAbs(0, 400 * 0x1p-30 * force * solvent.mass() * solvent.speed()));
  for (std::size_t k = 0; k < offsets.size(); ++k) {
    const auto [x, y, z] = offsets[k];
    const double exact =
        periodic_oseen({x + distance / 2, y, z}, edge) - periodic_oseen({x - distance / 2, y, z}, edge);
    CAPTURE(distance, k);
    // On the axis that is -D / (4 pi r^2), and the stencil's size adds a share of about 3 / r^2.
    const double r2 = x * x + y * y + z * z;
    CHECK_THAT(outcome.result(fmt::format("u{}", k)) / solvent.speed() * nu / force,
               WithinAbs(exact, 3 / r2 * std::abs(distance) / (4 * std::numbers::pi * r2)));
  }
}

TEST_CASE("atoms diffuse with kT times their measured mobility") {
  const Drag drag{.edge = 8, .nu = 0.03, .gamma = 3, .place = {3.25, 3.25, 3.25}};
  const Solvent& solvent = drag.solvent;
  constexpr double kt = 1e-4;
  constexpr int atoms = 60;
  constexpr int frames = 100;
  constexpr int interval = 300;
  const Workspace space;
  space.run(solvent.box({8, 8, 8}, 1, Drag::mass) +
            fmt::format("create_atoms 1 random {} 5 NULL\nfix move all nve\n", atoms) +
            solvent.fix(1, drag.nu,
                        fmt::format("gamma {} stencil 3 noise {} 3", drag.gamma * solvent.friction(),
                                    solvent.temperature(kt))) +
            fmt::format("run {0}\ndump path all custom {0} path xu yu zu\ndump_modify path header no format "
                        "float %.10g\nrun {1}",
                        interval, (frames + 1) * interval));
  const Numbers x = numbers_in(space.read("path"));

  // What neighbouring intervals share makes up for the time in which the flow builds up.
  double sum = 0;
  double squares = 0;
  for (int frame = 0; frame < frames; ++frame) {
    double diffusion = 0;
    for (int row = frame * atoms; row < (frame + 1) * atoms; ++row) {
      for (int axis = 0; axis < 3; ++axis) {
        const double move = (x.at(row + atoms)[axis] - x[row][axis]) / solvent.spacing;
        const double next = (x.at(row + 2 * atoms)[axis] - x[row + atoms][axis]) / solvent.spacing;
        diffusion += move * (move + 2 * next) / (2 * interval * 3 * atoms);
      }
    }
    sum += diffusion / frames;
    squares += diffusion * diffusion / frames;
  }
  const double error = std::sqrt((squares - sum * sum) / frames);
  const double mobility = drag.mobility();
  CAPTURE(error / sum);
  REQUIRE(mobility > 4 / drag.gamma);  // so most of it is the fluid's
  REQUIRE(error < 0.03 * sum);
  CHECK_THAT(sum, WithinAbs(kt * mobility, 4 * error));
}

TEST_CASE("momentum is conserved at every step, across ranks and runs, and walls get what the rest loses") {
  const auto [stencil, nevery, has_walls] =
      GENERATE(table<int, int, bool>({{2, 3, false}, {3, 1, true}, {4, 1, true}}));
  const Solvent& solvent = solvents[0];
  // Some atoms are inside the ball, and many reach into it or beyond the faces.
  const Numbers rows = run_deck((has_walls ? "boundary p p f\n" : "") + solvent.box({7, 5, 4}, nevery, 3) +
                                    "create_atoms 1 random 90 5 NULL\nvelocity all set 0.7 0 0\nregion ball "
                                    "sphere 2 1.5 1 0.9\nfix move all nve\n" +
                                    (has_walls ? "fix faces all wall/reflect zlo EDGE zhi EDGE\n" : "") +
                                    solvent.fix(nevery, 0.2,
                                                fmt::format("gamma 9 stencil {} noise 0.1 3 {}", stencil,
                                                            has_walls ? "wall ball 0 0 0" : "")) +
                                    "thermo_style custom step f_fluid[3] f_fluid[6]\nthermo_modify format "
                                    "float %.17g\nthermo 1\nrun 20\nrun 20 forces recompute",
                                3)
                           .thermo();
  REQUIRE(rows.size() == 42);
  const double start = 90 * 3 * solvent.mass() * 0.7;
  double taken = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (row > 0 && rows[row][0] > rows[row - 1][0]) taken += rows[row][2] * solvent.step;
    CAPTURE(stencil, row);
    CHECK_THAT(rows[row][1] + taken, WithinRel(start, 1e-12));
  }
  CHECK((taken > 0.1 * start) == has_walls);
}

TEST_CASE("the friction is gamma or LAMMPS's default, on the atoms that lb/viscous chooses") {
  const Solvent& solvent = solvents[1];
  const auto [keyword, gamma] = GENERATE_COPY(table<std::string, double>(
      {{fmt::format("gamma {}", 0.3 * solvent.friction()), 0.3}, {"", 2 * 4.0 / 5}, {"gamma 0", 0}}));
  const Outcome outcome =
      run_deck(solvent.box({6, 6, 6}, 2, 4) +
               fmt::format("create_atoms 1 single {} units box\ncreate_atoms 1 single {} units box\ngroup "
                           "first id 1\nfix move all nve\n",
                           solvent.place({1, 1, 1}), solvent.place({4, 4, 4})) +
               solvent.fix(2, 0.2, fmt::format("velocity 0 0 {} {}", 0.01 * solvent.speed(), keyword)) +
               "fix couple first lb/viscous\nrun 0" + results_of({{"coupled", "fz[1]"}, {"free", "fz[2]"}}));
  // On a node, the atom sees the fluid slowed by half of the impulse of one timestep.
  CHECK_THAT(outcome.result("coupled"), WithinRel(0.01 * gamma / (1 + gamma / 4) * solvent.force(), 1e-9));
  CHECK(outcome.result("free") == 0);
  CHECK(matches(outcome.output,
                gamma > 0 ? R"(\n +1 +move \(nve\) +fluid \(lb/fluid\).*\n +1 +move \(nve\) +nothing)"
                          : R"(\n +2 +move \(nve\) +nothing)"));
}

TEST_CASE("the log gives the lattice's numbers, and warns of each that is out of range") {
  const std::string box =
      "region box block 0 3 0 3 0 3\ncreate_box 1 box\ncreate_atoms 1 single 1 1 1\nmass 1 2\ntimestep "
      "0.01\nfix move all nve\n";
  const std::string sound =
      run_deck(box + "fix fluid all lb/fluid 2 9 3 dx 0.5 gamma 15 noise 0.7 5 velocity 2 0 0\nrun 0").output;
  CAPTURE(sound);
  CHECK(matches(sound,
                "6 by 6 by 6 nodes, spacing = 0.5, step = 0.02, node mass = 0.375\n +relaxation time = 1.22 "
                "steps, sound speed = 14.4338\n"
                " +Mach number = 0.139, Boltzmann number = 0.0947\n.*effective friction = 12.16.*\n +Schmidt "
                "number = 52.13"));
  CHECK_FALSE(matches(sound, "warning"));
  // LAMMPS's default is sqrt(3 nu dt) = 0.42, which becomes the next that fits.
  CHECK(matches(
      run_deck(box + "timestep 1\nfix fluid all lb/fluid 2 9 3\nprint $(f_fluid[2])\ntimestep 0.01\nrun 0")
          .output,
      "7 by 7 by 7 nodes"));

  for (const auto& [arguments, warning] : std::vector<std::pair<std::string, std::string>>{
           {"1 0.05 3 dx 0.5", "relaxation time is 0.502.*raise the viscosity"},
           {"9 9 3 dx 0.5", "relaxation time is 3.74.*lower nevery"},
           {"2 9 3 dx 0.5 velocity 5 0 0", "Mach number is 0.346"},
           {"2 9 3 dx 0.5 noise 2 5", "Boltzmann number is 0.16"},
           {"2 9 3 dx 0.5 gamma 1 noise 0.7 5", "Schmidt number is 4.2.*raise the viscosity or gamma"},
           {"2 9 3 dx 0.5 gamma 120 noise 0.7 5", "stiffness of the friction is 3.8.*lower gamma"},
           {"2 9 3 dx 0.5 gamma 50\ncreate_atoms 1 random 216 3 NULL",
            "crowding of the nodes is 1.33.*lower gamma"},
           {"2 9 3 dx 0.5 gamma 0 bodyforce 100 0 0\nrun 10", "Mach number has passed 0.3"},
           {"2 9 3 dx 0.5 wall sliver 0 0 0", "'sliver' has no node"}}) {
    const std::string log =
        run_deck(fmt::format("{}region sliver block 1 1.2 0 3 0 3\nfix fluid all lb/fluid {}\nrun 0", box,
                             arguments))
            .output;
    CAPTURE(log);
    CHECK(matches(log, "WARNING: .*fix fluid: .*" + warning));
  }
}

}  // namespace
}  // namespace mote::test
