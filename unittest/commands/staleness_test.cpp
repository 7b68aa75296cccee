// No value may outlive a change that reaches it, however indirectly.
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

/// Forces that depend on much, by way of variables, computes, regions, groups and other fixes.
const std::string entangled = R"(clear
atom_style charge
boundary p p f
lattice fcc 0.7
region box block 0 2 0 2 -1 2.5
region slab block INF INF INF INF -0.1 1.9
create_box 2 box
create_atoms 1 region slab basis 2 2
mass * 1
velocity all create 1 5
displace_atoms all random 0.05 0.05 0.05 3
pair_style lj/cut/coul/cut 2
pair_coeff * * 1 1
set type 2 charge 0.3
region part block INF 1 INF INF INF INF
group some id 1:10
group partner id 20:25
variable edge delete
variable edge index 1 2 3 4 5 6 7 8 9 10 11 12 13
variable each atom x<v_edge
shell putenv MOTE_TEST_PUSH=1
variable outside getenv MOTE_TEST_PUSH
compute mean all reduce ave v_each
compute bias all temp/region part
compute pe all pe/atom
compute most all reduce max c_pe
variable push equal c_mean+time+0.1*pe+0.1*c_bias+0.01*count(all,part)+v_outside+0.1*xlat+temp
variable high atom c_pe>-2.5*c_mean
group high dynamic all var high
fix floor all wall/harmonic zlo EDGE 1 1 3
fix push some addforce v_push 0 0 every 2
fix local all addforce 0 0.5 0 region part
fix tie some spring couple partner 2 0 0 0 0
)";

// clang-format off
const std::vector<std::string> edits{
    "next edge", "variable each atom y<v_edge*{0}", "shell putenv MOTE_TEST_PUSH={0}", "lattice sc {0}",
    "reset_timestep 0 time {0}", "reset_timestep {1}", "timestep {0}e-3",
    "fix_modify floor energy yes", "fix_modify floor energy no", "fix_modify floor virial yes",
    "fix floor all wall/harmonic zlo EDGE {0} 1 3", "compute_modify bias extra/dof {1}",
    "compute_modify thermo_temp extra/dof {1}", "thermo_modify norm no", "thermo_modify temp bias",
    "region part delete\nregion part block INF {0} INF INF INF INF units box",
    "uncompute mean\ncompute mean some reduce ave v_each", "group partner delete\ngroup partner id 2{1}:32",
    "group some id 1{1}", "displace_atoms some move 0.02 0 0.03 units box", "velocity all scale {0}", "mass 2 {0}",
    "set type 1 charge -0.{1}", "pair_coeff 1 2 {0} 1", "dielectric {0}", "pair_modify shift yes",
    "neigh_modify exclude type 2 2", "neigh_modify exclude none", "change_box all x scale 1.0{1} remap",
    "variable unused equal {0}"};
// clang-format on

std::string print_of(const std::string& name, bool with_forces, bool with_group) {
  return fmt::format(
      "print '$(pe) $(press) $(c_mean) $(c_bias) $(c_most) $(f_floor) $(f_floor[1]) $(f_tie) "
      "$(v_push) $(f_local[1]){}{}' append {} screen no\n",
      with_forces ? " $(fx[1]) $(fy[22]) $(fz[30]) $(fcm(all,x)) $(fnorm)" : "",
      with_group ? " $(count(high))" : "", name);
}

TEST_CASE("after random edits, every force and every value is that of a fresh evaluation") {
  const int seed = GENERATE(range(0, 8));
  std::mt19937 random(seed);
  // Only a run computes the forces of a thermostat.
  const bool has_bath = seed % 2 == 1;
  std::string history =
      entangled + (has_bath ? "fix bath high langevin 1 1 1 5\nfix_modify bath temp bias\n" : "");
  std::string edited = history + "run 0\n";
  std::string fresh;
  std::vector<std::string> order = edits;
  std::ranges::shuffle(order, random);
  for (const std::string& pattern : order) {
    const std::string edit = fmt::format(fmt::runtime(pattern),
                                         std::uniform_real_distribution<>(0.8, 2)(random), 1 + random() % 9) +
                             '\n';
    history += edit;
    edited += edit + print_of("read", !has_bath, false);
    fresh += history + "run 0\n" + print_of("fresh_read", !has_bath, false);
    if (random() % 4 == 0) continue;
    edited += "run 0\n" + print_of("run", true, true);
    fresh += print_of("fresh_run", true, true);
  }
  const Workspace space;
  space.run(edited, 1 + seed / 6);
  space.run(fresh);
  for (const std::string name : {"read", "run"}) {
    const Numbers found = numbers_in(space.read(name));
    const Numbers expected = numbers_in(space.read("fresh_" + name));
    REQUIRE(found.size() == expected.size());
    REQUIRE(found.size() > 10);
    for (std::size_t row = 0; row < found.size(); ++row) {
      CAPTURE(seed, name, row, order[row]);
      REQUIRE_THAT(found[row], Catch::Matchers::Approx(expected[row]).epsilon(1e-8).margin(1e-8).scale(0));
    }
  }
}

const std::string two_free_atoms =
    "region box block 0 10 0 10 0 10\ncreate_box 1 box\ncreate_atoms 1 single 1 1 1\ncreate_atoms 1 single 5 "
    "1 1\n"
    "mass 1 1\n";

TEST_CASE("a force follows the time, and a variable behind a compute") {
  const std::string pushed = two_free_atoms +
                             "variable each atom 1\ncompute mean all reduce ave v_each\nvariable push "
                             "equal c_mean+time\nfix push all addforce v_push 0 0\nrun 0\n";
  CHECK(value_after(pushed + "reset_timestep 0 time 7.0\nrun 0", "fcm(all,x)") == 16);
  CHECK(value_after(pushed + "variable each atom 3\nrun 0", "fcm(all,x)") == 6);
}

TEST_CASE("a compute follows next and a new definition between runs") {
  const Outcome outcome =
      run_deck(two_free_atoms +
               "variable edge index 2 6\nvariable inside atom x<v_edge\ncompute n all reduce sum v_inside\n" +
               results_of({{"first", "c_n"}}) + "next edge\n" + results_of({{"next", "c_n"}}) +
               "variable inside atom x\n" + results_of({{"new", "c_n"}}));
  CHECK(std::array{outcome.result("first"), outcome.result("next"), outcome.result("new")} ==
        std::array{1.0, 2.0, 6.0});
}

TEST_CASE("the energy between runs includes a wall's present one") {
  const std::string deck = "boundary p p f\n" + two_free_atoms +
                           "fix floor all wall/harmonic zlo EDGE 1 1 3\nfix_modify floor energy yes\n";
  CHECK(value_after(deck, "pe") == 4);
  CHECK(value_after(deck + "run 0\ndisplace_atoms all move 0 0 1", "pe") == 1);
}

TEST_CASE("forces that only a run can bring up to date draw a warning when they are read") {
  const std::string deck = "include liquid.inc\nfix move all nve\nfix bath all gjf 1 1 1 5\nrun 5\n";
  CHECK_FALSE(matches(run_deck(deck + "variable a equal 1\nprint $(fmax)").output, "not up to date"));
  CHECK(matches(run_deck(deck + "pair_coeff 1 1 2 1\nprint $(fmax)").output,
                "warning: the forces .* not up to date.*fix bath.*run 0"));
}

TEST_CASE("an energy that fix adapt has yet to change draws a warning when it is read") {
  const std::string deck =
      "include liquid.inc\nvariable e equal 1.5\nfix tune all adapt 1 pair lj/cut epsilon 1 1 v_e\nrun 2\n";
  CHECK_FALSE(matches(run_deck(deck + "velocity all scale 2\nprint $(pe)").output, "not up to date"));
  CHECK(matches(run_deck(deck + "variable e equal 2\nprint $(evdwl)").output, "not up to date.*fix tune"));
}

TEST_CASE("gravity's energy follows the masses, and the noise of DPD the timestep") {
  const std::string heavy = two_free_atoms + "fix fall all gravity 3 vector 0 0 -1\nrun 0\nmass 1 2\n";
  CHECK(value_after(heavy, "f_fall") == 12);
  const std::string noisy =
      "include liquid.inc\npair_style dpd 1 1.5 3\npair_coeff * * 25 4.5\nfix move all nve\nrun 5\ntimestep "
      "0.001\n";
  CHECK_THAT(value_after(noisy, "press"), WithinRel(value_after(noisy + "run 0", "press"), 1e-9));
}

TEST_CASE("reading forces and totals after an edit that is taken back changes no bit") {
  const Workspace space;
  const std::string start =
      "include slab.inc\nfix move all nve\nfix drag all viscous 1\nfix floor all wall/lj93 zlo "
      "EDGE 1 1 2.5\nfix_modify floor energy yes\nrun 7\n";
  const bool is_same =
      space.atoms_after(start + "run 7", "x vx") ==
      space.atoms_after(start + "dielectric 2\nprint '$(pe) $(fmax) $(f_floor[1])'\ndielectric 1\nrun 7",
                        "x vx", 2);
  CHECK(is_same);
}

TEST_CASE("before a step has its forces, energies are those of the last step") {
  const std::string deck =
      "include slab.inc\nfix move all nve\nrun 6\nvariable before equal $(pe)\nvariable lid equal "
      "ternary(pe==v_before,zhi,zlo)\nfix lid all wall/reflect zhi v_lid units box\nrun 1\n";
  CHECK(value_after(deck, "bound(all,zmax)", 2) ==
        value_after("include slab.inc\nfix move all nve\nrun 7", "bound(all,zmax)"));
}

TEST_CASE("a dynamic group that is chosen by energy and force has the right members at every step") {
  const std::string deck =
      "include liquid.inc\nfix move all nve\ncompute pe all pe/atom\nvariable high atom "
      "c_pe>-4.6||fx>20\ngroup high "
      "dynamic all var high\nvariable wrong atom gmask(high)!=v_high\ncompute wrong all reduce sum "
      "v_wrong\nvariable n "
      "equal count(high)\nfix mean all ave/time 1 40 40 c_wrong v_n\nrun 40\n" +
      results_of({{"wrong", "f_mean[1]"}, {"members", "f_mean[2]"}});
  const Outcome outcome = run_deck(deck, 2);
  CHECK(outcome.result("wrong") == 0);
  CHECK(outcome.result("members") > 20);
  CHECK(outcome.result("members") < 800);
}

TEST_CASE("a dynamic group has its members in a minimization") {
  const Outcome outcome = run_deck(
      "include liquid.inc\ndisplace_atoms all random 0.05 0.05 0.05 3\nregion layer block INF INF INF INF "
      "0.2 "
      "1.7\ngroup same region layer\ngroup layer dynamic all region layer\nfix hold layer setforce 0 0 "
      "0\ncompute "
      "held same msd\ncompute all all msd\nminimize 0 0 20 200\n" +
      results_of({{"members", "count(layer)"}, {"held", "c_held[4]"}, {"all", "c_all[4]"}}));
  CHECK(outcome.result("members") == 216);
  CHECK(outcome.result("held") < 1e-25);
  CHECK(outcome.result("all") > 1e-3);
}

}  // namespace
}  // namespace mote::test
