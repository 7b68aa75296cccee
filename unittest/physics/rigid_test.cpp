// Rigid bodies, against closed forms and the laws of statistical mechanics.
#include <random>

#include "support/averages.h"

namespace mote::test {
namespace {

/// One body of point masses at these places, which are in units of `length`.
std::string lone_body(const Numbers& places, const std::string& before = "", double length = 1,
                      double mass = 1.5) {
  std::string deck = fmt::format(
      "{0}\natom_style molecular\nregion box block {1} {2} {1} {2} {1} {2}\ncreate_box 1 box\nmass 1 {3}\n",
      before, -10 * length, 10 * length, mass);
  for (const std::vector<double>& place : places) {
    deck += fmt::format("create_atoms 1 single {} {} {}\n", place[0] * length, place[1] * length,
                        place[2] * length);
  }
  return deck;
}

/// Sets the velocities of a rotation about the origin.
std::string spinning(double x, double y, double z) {
  return fmt::format(
      "variable vx atom {1}*z-{2}*y\nvariable vy atom {2}*x-{0}*z\nvariable vz atom {0}*y-{1}*x\nvelocity "
      "all set v_vx v_vy v_vz\n",
      fmt::format("({})", x), fmt::format("({})", y), fmt::format("({})", z));
}

/// Bent bodies of three atoms with two masses, which do not interact.
std::string gas_of_hooks(int count, double edge = 12, double corner = 0) {
  return fmt::format(
      "atom_style molecular\nregion box block {1} {2} {1} {2} {1} {2}\nmolecule hook hook.mol\ncreate_box 2 "
      "box bond/types 1 "
      "angle/types 1\ncreate_atoms 0 random {0} 11 NULL mol hook 5\nmass 1 0.7\nmass 2 2.9\nbond_style "
      "zero\nbond_coeff *\n"
      "angle_style zero\nangle_coeff *\nvelocity all create 1.3 5 dist gaussian\ntimestep "
      "0.01\ncompute_modify thermo_temp extra/dof 0\n",
      count, corner, corner + edge);
}

const Numbers brick{{1.5, 0, 0}, {-1.5, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 0.5}, {0, 0, -0.5}};

TEST_CASE("a free asymmetric top has the period of Euler's equations, in any units") {
  const std::string style = GENERATE("rigid", "rigid/nve/small");
  const auto [units, length, mass, time] =
      GENERATE(Catch::Generators::table<std::string, double, double, double>(
          {{"lj", 1, 1.5, 1}, {"si", 1e-9, 3e-26, 1e-12}, {"real", 2, 12, 50}}));
  // Landau and Lifshitz, section 37: the angular velocity in the body is periodic with 4 K(k).
  const double first = 1.25;
  const double second = 2.5;
  const double third = 3.25;
  const double x = 0.6;
  const double z = 1.1;
  const double twice_energy = first * x * x + third * z * z;
  const double momentum2 = std::pow(first * x, 2) + std::pow(third * z, 2);
  const double gap = (third - second) * (momentum2 - twice_energy * first);
  const double modulus = sqrt((second - first) * (twice_energy * third - momentum2) / gap);
  const double period = 4 * std::comp_ellint_1(modulus) * sqrt(first * second * third / gap);

  const std::string deck = lone_body(brick, "units " + units, length, mass) +
                           spinning(x / time, 0, z / time) +
                           fmt::format("fix body all {} single\ntimestep {}\n", style, period * time / 4000);
  // The speed of the atom on the first axis tells of the spin about the other two.
  const auto speed_after = [&](int steps) {
    return value_after(deck + fmt::format("run {}\n", steps), "sqrt(vx[1]^2+vy[1]^2+vz[1]^2)") * time /
           length / 1.5;
  };
  const double y = sqrt((twice_energy * third - momentum2) / (second * (third - second)));
  CAPTURE(style, units);
  CHECK_THAT(speed_after(1000), WithinRel(sqrt(y * y + z * z * (1 - modulus * modulus)), 2e-6));
  CHECK_THAT(speed_after(1500), WithinRel(speed_after(500), 5e-6));
  CHECK_THAT(speed_after(4000), WithinRel(z, 2e-6));
}

TEST_CASE("a nearly linear body keeps its energy, however fast it spins about its length") {
  const std::string style = GENERATE("rigid", "rigid/nve");
  const Numbers rows =
      run_deck(lone_body({{2, 0, 0}, {-2, 0, 0}, {0, 0.004, 0}, {0, -0.004, 0}}) + spinning(400, 0.5, 0.7) +
               fmt::format("fix body all {} single\ntimestep 0.01\nthermo_style custom step "
                           "ke\nthermo_modify format float %.14g\nthermo 100\nrun 2000",
                           style))
          .thermo();
  for (const std::vector<double>& row : rows) CHECK_THAT(row[1], WithinRel(rows[0][1], 1e-5));
}

TEST_CASE("temperatures count the freedoms of bodies of any shape") {
  const auto freedoms = [](const std::string& deck, const std::string& compute = "all temp") {
    return value_after(deck + "compute t " + compute + "\ncompute_modify t extra/dof 0\nrun 0\n",
                       "(c_t[1]+c_t[2]+c_t[3])/c_t");
  };
  const std::string hot = "velocity all create 1 3 mom no\nfix body all rigid single\n";
  CHECK_THAT(freedoms(lone_body(brick) + hot), WithinAbs(6, 1e-12));
  CHECK_THAT(freedoms(lone_body({{1, 1, 1}, {2, 2, 2}, {4, 4, 4}}) + hot), WithinAbs(5, 1e-12));
  CHECK_THAT(freedoms(lone_body({{0.1, 0.3, 0.7}}) + "velocity all set 1 2 3\nfix body all rigid single\n"),
             WithinAbs(3, 1e-12));
  CHECK_THAT(freedoms(lone_body({{1, 1, 0}, {2, 2, 0}, {4, 1, 0}}, "dimension 2") + hot),
             WithinAbs(3, 1e-12));
  CHECK_THAT(
      freedoms(lone_body(brick) + "velocity all create 1 3\ngroup none empty\nfix body none rigid single\n"),
      WithinAbs(18, 1e-12));
  CHECK_THAT(
      freedoms(
          "include dipoles.inc\nvariable pair atom floor((id-1)/2)\nfix bodies all rigid custom v_pair\n",
          "all temp/sphere"),
      WithinAbs(6 * 108, 1e-9));
  CHECK_THAT(freedoms("include ellipsoids.inc\nvariable own atom id\nfix bodies all rigid custom v_own\n",
                      "all temp/asphere"),
             WithinAbs(6 * 216, 1e-9));
}

TEST_CASE("in any bath, a gas of bodies has equipartition and the pressure of as many points") {
  const std::string bath = GENERATE("fix bodies all rigid molecule langevin 1.3 1.3 0.1 7",
                                    "fix bodies all rigid/nve molecule\nfix bath all langevin 1.3 1.3 0.1 7",
                                    "fix bodies all rigid molecule\nfix bath all gjf 1.3 1.3 0.05 7",
                                    "fix bodies all rigid/nvt molecule temp 1.3 1.3 0.1");
  const std::vector<Estimate> means = block_means(
      gas_of_hooks(150, 12, 1000) + bath +
          "\ncompute along all ke/rigid bodies\ncompute about all erotate/rigid bodies\ngroup heavy type 2\n"
          "compute heavy heavy temp\ncompute_modify heavy extra/dof 0\n",
      {"c_along/225", "c_about/225", "press*vol/150", "c_heavy"}, 200);
  CAPTURE(bath);
  for (int k = 0; k < 3; ++k) check_near(means[k], 1.3);
  // Without collisions, a chain leaves each body its share of the energy.
  if (!matches(bath, "nvt")) check_near(means[3], 1.3);
}

TEST_CASE("the virial of bodies has nothing of their own bath, nor of the origin") {
  const auto stress = [](double corner) {
    return run_deck(gas_of_hooks(40, 12, corner) +
                    "fix bodies all rigid molecule langevin 1.3 1.3 0.1 7\ncompute along all ke/rigid "
                    "bodies\ncompute each all stress/atom NULL\n"
                    "compute sum all reduce sum c_each[1]\nthermo_style custom step press c_along pxx "
                    "c_sum\nthermo_modify norm no format float %.12g\nthermo 10\nrun 30")
        .thermo();
  };
  const Numbers near = stress(0);
  const Numbers far = stress(-5000);
  for (std::size_t row = 1; row < near.size(); ++row) {
    CHECK_THAT(near[row][1] * 1728, WithinRel(2 * near[row][2] / 3, 1e-10));
    CHECK_THAT(far[row][1], WithinRel(near[row][1], 1e-8));
    CHECK_THAT(near[row][4], WithinRel(-1728 * near[row][3], 1e-10));
  }
}

TEST_CASE("the pressure of bodies has nothing of a bath on their atoms") {
  const std::string bath = GENERATE("langevin", "gjf");
  const std::string deck = gas_of_hooks(40) + "fix bodies all rigid molecule\nfix bath all " + bath +
                           " 1.3 1.3 0.1 7\ncompute along all ke/rigid bodies\nrun 30\n";
  CHECK_THAT(value_after(deck, "1.5*press*vol/c_along"), WithinRel(1, 1e-10));
}

TEST_CASE("under any barostat, a gas of bodies has the right volume and its right variance") {
  const std::string fixes =
      GENERATE("fix bodies all rigid/npt molecule temp 1.3 1.3 0.3 iso 0.02 0.02 1",
               "fix bodies all rigid/nph molecule z 0.02 0.02 1 langevin 1.3 1.3 0.5 7",
               "group none empty\nfix bodies all rigid molecule langevin 1.3 1.3 0.5 7\nfix box none "
               "npt/langevin 1.3 1.3 0.02 0.02 3 piston 2e-6 gamma0 0 gammav 4e-6");
  const double volume = 16 * 1.3 / 0.02;
  const std::vector<Estimate> means = block_means(gas_of_hooks(15, 10) + "timestep 0.02\n" + fixes + "\n",
                                                  {"vol", fmt::format("(vol-{})^2", volume)}, 1500);
  CAPTURE(fixes);
  check_near(means[0], volume);
  check_near(means[1], volume * volume / 16);
  CHECK(means[1].error < 0.15 * means[1].mean);
}

TEST_CASE("chains and barostats for bodies conserve their energy, and the bodies their shapes") {
  const std::string fixes =
      GENERATE("fix bodies all rigid molecule", "fix bodies all rigid/nvt molecule temp 2 2 0.2",
               "fix bodies all rigid/npt molecule temp 2 2 0.2 x 0.05 0.05 2 y 0.05 0.05 2 couple xy",
               "fix bodies all rigid/nph molecule iso 0.05 0.05 2",
               "fix bodies all rigid molecule\nfix box all press/berendsen iso 0.5 0.5 0.5");
  std::string deck = gas_of_hooks(60) + "pair_style soft 1.5\npair_coeff * * 4\ntimestep 0.004\n" + fixes +
                     "\ncompute lengths all bond/local dist\ncompute longest all reduce max c_lengths inputs "
                     "local\nthermo_style custom step econserve "
                     "c_longest vol\nthermo_modify norm no format float %.15g\n";
  for (int piece = 0; piece < 6; ++piece) deck += "run 150\nset atom 1 type 1\n";
  const Numbers rows = run_deck(deck).thermo();
  CAPTURE(fixes);
  for (std::size_t row = 1; row < rows.size(); ++row) {
    CHECK_THAT(rows[row][2], WithinAbs(1, 1e-12));
    if (row % 2 == 1 && row > 1 && !matches(fixes, "berendsen"))
      CHECK_THAT(rows[row][1], WithinAbs(rows[row - 1][1], 0.1));
  }
  if (matches(fixes, "iso|couple")) CHECK(std::abs(rows.back()[3] / 1728 - 1) > 0.01);
}

TEST_CASE("bodies in two dimensions stay in the plane, and have the bath's temperature") {
  const std::string deck =
      "dimension 2\natom_style hybrid molecular sphere\nlattice sq 1\nregion box block 0 30 0 10 -0.5 "
      "0.5\ncreate_box 1 box\ncreate_atoms 1 box\nmass 1 1\n"
      "variable rod atom floor((id-1)/3)\ntimestep 0.01\nfix bodies all rigid custom v_rod langevin 0.7 0.7 "
      "0.1 3\n"
      "compute t all temp/sphere\ncompute_modify t extra/dof 0\nvariable out atom abs(z)+abs(vz)\ncompute "
      "out all reduce max v_out\n";
  const std::vector<Estimate> means = block_means(deck, {"c_t", "f_bodies", "c_out"}, 100);
  check_near(means[0], 0.7);
  CHECK_THAT(means[1].mean, WithinRel(means[0].mean, 1e-5));
  CHECK(means[2].mean == 0);
}

TEST_CASE("bodies keep momentum and angular momentum, also with large image flags and through a restart") {
  const Workspace space;
  const std::string body = "fix bodies all rigid molecule\n";
  space.run(gas_of_hooks(30, 8) +
                "pair_style soft 1.5\npair_coeff * * 4\nvariable far atom ix+40000000\nset group all image "
                "v_far NULL NULL\n" +
                body + "run 200\nwrite_restart half",
            2);
  const Outcome end = space.run("read_restart half\n" + body +
                                    "compute lengths all bond/local dist\ncompute longest all reduce max "
                                    "c_lengths inputs local\nrun 200\n" +
                                    results_of({{"drift", "abs(vcm(all,x))+abs(vcm(all,y))"},
                                                {"image", "f_bodies[7][13]"},
                                                {"longest", "c_longest"}}),
                                3);
  CHECK(end.result("drift") < 1e-14);
  CHECK_THAT(end.result("image"), WithinAbs(4e7, 3));
  CHECK_THAT(end.result("longest"), WithinAbs(1, 1e-13));

  const std::string open = lone_body(brick, "boundary s s s") +
                           "set atom 1*3 mol 1\npair_style soft 3\npair_coeff * * 4\n" +
                           spinning(0.1, 0.2, 0.3) + body;
  CHECK_THAT(value_after(open + "run 500\n", "angmom(all,y)"), WithinRel(0.2 * 1.5 * 5, 1e-11));
}

TEST_CASE("a body follows edits between runs, unless it is told not to") {
  const std::string deck =
      lone_body(brick) + "timestep 0.1\nfix body all rigid single reinit {}\nrun 1\n{}\nrun 10\n";
  const auto place_after = [&](const char* reinit, const char* edit) {
    return value_after(fmt::format(fmt::runtime(deck), reinit, edit), "x[1]");
  };
  CHECK_THAT(place_after("yes", "velocity all set 2 0 0"), WithinAbs(3.5, 1e-12));
  CHECK_THAT(place_after("no", "change_box all x final -10 30"), WithinAbs(1.5, 1e-12));
  CHECK_THAT(place_after("no", "velocity all set 2 0 0\ndisplace_atoms all move 1 0 0"),
             WithinAbs(1.5, 1e-12));
  CHECK_THAT(place_after("yes", "velocity all set 2 0 0\nvelocity all zero linear rigid body"),
             WithinAbs(1.5, 1e-12));
  CHECK_THAT(place_after("yes",
                         "group one id 1\nfix pull one spring tether 3 4 0 0 0\nfix_modify pull energy "
                         "yes\nminimize 0 1e-10 100 1000\nunfix pull"),
             WithinAbs(4, 1e-9));
}

TEST_CASE("a file gives a body its mass, inertia and motion, and gravity pulls on that mass") {
  const Workspace space;
  space.write("body.txt", "# a top\n\n1\n1 40 0.5 0 0  7 5 4 1 0.5 0.25  1 0 0  0 0 3  0 0 0\n");
  const Outcome outcome =
      space.run(lone_body(brick) +
                    "fix down all gravity 2 vector 0 -1 0 disable\nfix body all rigid single infile body.txt "
                    "gravity down\ntimestep 0.01\n"
                    "compute own all rigid/local body mass inertiax inertiay inertiaz angmomz\ncompute sum "
                    "all reduce sum c_own[*] inputs local\nrun 100\n" +
                    results_of({{"x", "f_body[1][1]"},
                                {"y", "f_body[1][2]"},
                                {"force", "f_body[1][8]"},
                                {"trace", "c_sum[2]+c_sum[3]+c_sum[4]"},
                                {"determinant", "c_sum[2]*c_sum[3]*c_sum[4]"},
                                {"momentum", "c_sum[5]"}}),
                2);
  CHECK_THAT(outcome.result("x"), WithinAbs(1.5, 1e-12));
  CHECK_THAT(outcome.result("y"), WithinAbs(-1, 1e-12));
  CHECK_THAT(outcome.result("force"), WithinAbs(-80, 1e-12));
  CHECK_THAT(outcome.result("trace"), WithinAbs(16, 1e-12));
  CHECK_THAT(outcome.result("determinant"), WithinAbs(140 + 0.25 - 7 * 0.0625 - 5 * 0.25 - 4, 1e-10));
  CHECK_THAT(outcome.result("momentum"), WithinAbs(3, 1e-12));
}

TEST_CASE("any file of bodies gives its values or a message") {
  std::mt19937_64 random(18);
  std::uniform_real_distribution<double> mantissa(1, 2);
  const std::vector<std::string> oddities{"",    "nan", "1e999", "-1", "0",
                                          "2 2", "1,5", "\n",    "#",  "99999999999999999999"};
  const Workspace space;
  for (int trial = 0; trial < 24; ++trial) {
    const double mass = std::ldexp(mantissa(random), static_cast<int>(random() % 80) - 40);
    std::vector<std::string> words{"1\n", "1", fmt::format("{}", mass)};
    for (const int value : {0, 0, 0, 2, 3, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0})
      words.push_back(std::to_string(value));
    const bool is_damaged = trial % 3 > 0;
    if (is_damaged) words[random() % words.size()] = oddities[random() % oddities.size()];
    std::string text;
    for (const std::string& word : words) text += word + (random() % 2 == 0 ? " " : " \t");
    space.write("body", text);
    const Outcome outcome = space.attempt(
        lone_body(brick) + "fix pull all addforce 1 0 0\nfix body all rigid single infile body\nrun 0\n" +
        "compute own all rigid/local body mass\ncompute sum all reduce sum c_own inputs local\n" +
        results_of({{"mass", "c_sum"}}));
    CAPTURE(text, outcome.output);
    CHECK((outcome.status == 0 ||
           (is_damaged && outcome.status == 1 && matches(outcome.output, "ERROR: .*; "))));
    if (!is_damaged) CHECK_THAT(outcome.result("mass"), WithinRel(mass, 1e-14));
  }
}

TEST_CASE("deposited molecules become bodies") {
  const std::string deck = gas_of_hooks(2) +
                           "pair_style soft 1.5\npair_coeff * * 4\nfix bodies all rigid/small molecule mol "
                           "hook langevin 1 1 0.5 3\n"
                           "fix rain all deposit 20 0 10 7 region box mol hook rigid bodies vz -1 "
                           "-1\ncompute lengths all bond/local dist\n"
                           "compute longest all reduce max c_lengths inputs local\nrun 300\n";
  CHECK_THAT(value_after(deck, "c_longest", 3), WithinAbs(1, 1e-13));
  CHECK_THAT(value_after(deck, "2*ke*atoms/temp"), WithinAbs(6 * 22, 1e-9));
  CHECK(Workspace().atoms_after(deck, "x y z vx") == Workspace().atoms_after(deck, "x y z vx", 3));
}

TEST_CASE("a deposited body has the mass, centre and inertia of its template") {
  const Workspace space;
  space.write("top.mol",
              "A top\n\n2 atoms\n9 mass\n0.25 0 0 com\n1 2 2.5 0.3 0 0.1 inertia\n\nCoords\n\n1 0 0 0\n2 1 0 "
              "0\n\nTypes\n\n1 1\n2 1\n");
  const Outcome outcome =
      space.run(lone_body({}) +
                    "molecule top top.mol scale 2\nfix bodies all rigid/small molecule mol top\nfix rain all "
                    "deposit 1 0 1 7 region box mol top rigid bodies\n"
                    "compute own all rigid/local bodies mass inertiax inertiay inertiaz xu\ncompute sum all "
                    "reduce sum c_own[*] inputs local\n"
                    "compute xu all property/atom xu\nrun 3\n" +
                    results_of({{"mass", "c_sum[1]"},
                                {"determinant", "c_sum[2]*c_sum[3]*c_sum[4]/32^3"},
                                {"share", "(c_sum[5]-c_xu[1])/(c_xu[2]-c_xu[1])"}}),
                2);
  CHECK_THAT(outcome.result("mass"), WithinRel(72, 1e-12));
  CHECK_THAT(outcome.result("determinant"), WithinRel(5 - 0.01 - 2.5 * 0.09, 1e-12));
  CHECK_THAT(outcome.result("share"), WithinRel(0.25, 1e-10));
}

TEST_CASE("recenter carries bodies along, and a mirror warns that it cannot") {
  const std::string deck = gas_of_hooks(20) +
                           "group few molecule 1:4\nfix bodies all rigid molecule\nfix centre few recenter "
                           "30 INIT NULL shift all\n";
  CHECK_THAT(value_after(deck + "run 50\nunfix centre\nrun 1\n", "xcm(few,x)-dt*vcm(few,x)", 2),
             WithinAbs(30, 1e-12));
  CHECK(matches(run_deck(lone_body(brick, "boundary f p p") +
                         "fix body all rigid single\nfix mirror all wall/reflect xlo EDGE\nrun 0")
                    .output,
                "WARNING: .*will pass through it"));
}

TEST_CASE("a raspberry's mobilities for translation and rotation are those of one sphere") {
  const std::string example = read_file(source_folder() / "examples/bodies/in.raspberry");
  const std::vector<double> radii = Workspace().run(example, 2, "-var L 20 -var steps 1200").thermo().back();
  CHECK_THAT(radii[1], WithinRel(radii[2], 0.05));
  CHECK_THAT(radii[1], WithinAbs(3.25, 0.25));
}

TEST_CASE("a rerun takes the atoms from its frames, with or without image flags") {
  const std::string options = GENERATE("", "reinit no");
  const std::string deck = gas_of_hooks(30, 5) +
                           "pair_style soft 1.5\npair_coeff * * 4\nfix bodies all rigid molecule " + options +
                           "\nwrite_restart early\nthermo_style custom step pe\nthermo 40\ndump frames all "
                           "custom 40 frames id x y z\n"
                           "dump_modify frames format float %.17g\nrun 80\nundump frames\nset group all "
                           "image 0 0 0\nrerun frames dump x y z\n";
  const Numbers rows = run_deck(deck, 2).thermo();
  REQUIRE(rows.size() == 6);
  for (int frame = 0; frame < 3; ++frame) CHECK_THAT(rows[3 + frame][1], WithinRel(rows[frame][1], 1e-7));
}

TEST_CASE("a second integrator on the atoms of bodies warns, and changes nothing") {
  const std::string deck = gas_of_hooks(20, 6) + "pair_style soft 1.5\npair_coeff * * 4\n";
  const std::string body = "fix bodies all rigid molecule\n";
  const Numbers alone = Workspace().atoms_after(deck + body + "run 50", "x vy");
  CHECK(alone == Workspace().atoms_after(deck + "fix move all nve\n" + body + "run 50", "x vy"));
  CHECK(matches(run_deck(deck + body + "fix move all nve\nrun 0").output,
                "WARNING: .*part of a body, so fix move"));
}

TEST_CASE("bad bodies are refused by name, on any ranks") {
  const std::string file = "1 40 0 0 0  7 5 4 0 0 0  1 0 0  0 0 3  0 0 0\n";
  const auto [lines, body_file,
              message] = GENERATE_COPY(Catch::Generators::table<std::string, std::string, std::string>({
      {"set atom 8 image 1 NULL 2\nfix b all rigid molecule", "", "tear the body of molecule 3 apart.*image"},
      {"group a id 1:4\ngroup b id 4:6\nfix b all rigid group 2 a b", "",
       "atom 4 would be in two bodies.*group b"},
      {"fix a all rigid molecule\nfix b all rigid molecule", "", "both integrate atom 1"},
      {"fix b all rigid", "", "single, molecule, group and custom"},
      {"fix b all rigid group 2 all", "", "followed by 1 groups"},
      {"fix b all rigid molecule force 9 on on off", "", "body.*9"},
      {"fix b all rigid/nvt molecule", "", "needs a temperature"},
      {"fix b all rigid molecule\nfix c all freeze/axes z", "", "cannot hold single atoms"},
      {"group a id 1:4\nfix b all rigid molecule\nfix c a gjf 1 1 1 4", "",
       "only a part of the body of molecule 2"},
      {"fix b all rigid molecule langevin 1 1 0.001 4", "", "unstable"},
      {"fix c all nve\ncompute e all ke/rigid c", "", "has no rigid bodies"},
      {"fix b all rigid molecule infile body", "2\n" + file, "cut short"},
      {"fix b all rigid molecule infile body", "1\n9" + file, "body 91, which fix b does not have"},
      {"fix b all rigid molecule infile body", "1\n1 2 3\n", "body:2: .*give these 20"},
      {"fix b all rigid molecule infile body", "1\n1 4 0 0 0 1 1 1 5 0 0 0 0 0 0 0 0 0 0 0\n",
       "negative moment"},
  }));
  const Workspace space;
  space.write("body", body_file);
  const Outcome outcome =
      space.attempt(gas_of_hooks(5) + lines + "\nrun 2", 1 + static_cast<int>(lines.size() % 2));
  CAPTURE(lines, outcome.output);
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, "ERROR: .*" + message));
}

}  // namespace
}  // namespace mote::test
