// The promise: a trajectory has the same bits however the work is divided. A new style joins with one line.
#include "support/harness.h"

namespace mote::test {
namespace {

struct Scenario {
  std::string name;
  std::string system;    ///< builds the atoms and the force field
  std::string dynamics;  ///< the timestep and the fixes
  int steps = 240;
};

const std::string liquid = "include liquid.inc\n";
const std::string melt = "include melt10.inc\n";
const std::string nve = "fix move all nve\n";
const std::string bath = nve + "fix bath all langevin 1.2 1.2 0.7 77\n";

/// Lennard-Jones atoms on a lattice that fills the region `box`.
std::string crystal(const std::string& before, const std::string& block, const std::string& after = "") {
  return fmt::format(
      "{}\nregion box block {}\ncreate_box 1 box\ncreate_atoms 1 box\nmass 1 1.3\npair_style lj/cut 2.5\n"
      "pair_coeff 1 1 0.9 1.0\nvelocity all create 1.4 5 dist gaussian\n{}\n",
      before, block, after);
}

const std::string argon_in_si =
    "units si\nlattice fcc 5.5e-10\nregion box block 0 5 0 4 0 4\ncreate_box 1 box\ncreate_atoms 1 box\nmass "
    "1 6.63e-26\n"
    "pair_style lj/cut 8.5e-10\npair_coeff 1 1 1.65e-21 3.4e-10\nvelocity all create 150 3\n";

// clang-format off
const std::vector<Scenario> scenarios{
    {"lj/cut, nve", liquid, nve},
    {"langevin on two groups", liquid + "group a type 1\ngroup b type 2\n", nve + "fix a a langevin 2 2 0.5 7\nfix b b langevin 0.6 0.6 1.5 7\n"},
    {"wca", liquid + "pair_style wca\npair_coeff 1 1 1.3 1.1\npair_coeff 2 2 0.7 0.9\n", bath},
    {"soft", liquid + "pair_style soft 1.4\npair_coeff * * 12\n", bath},
    {"exclusions", melt + "group a type 1\nneigh_modify exclude molecule/intra a exclude type 2 2\n", bath},
    {"fene, angle cosine", melt + "angle_coeff 1 1.5\n", "timestep 0.008\n" + bath},
    {"harmonic bonds and angles", melt + "bond_style harmonic\nbond_coeff 1 200 0.95\nangle_style harmonic\nangle_coeff 1 4 120\n", bath},
    {"weighted neighbours", melt + "pair_style lj/cut 2.0\npair_coeff * * 0.8 1\nspecial_bonds lj 0 0.3 0.7\n", bath},
    {"bonds longer than the cutoff", melt + "pair_style none\nbond_style harmonic\nbond_coeff 1 3 0\n", "timestep 0.02\n" + bath},
    {"replicated chains", melt + "replicate 2 1 1\n", bath, 100},
    {"a box below the cutoff", crystal("lattice fcc 0.85", "0 2 0 1 0 3", "pair_coeff 1 1 1 1 4.2"), bath},
    {"two dimensions", crystal("dimension 2\nlattice hex 0.8", "0 14 0 9 -0.5 0.5"), bath},
    {"shrink-wrapped faces", crystal("boundary s p m\nlattice fcc 0.8", "0 4 0 4 0 4"), bath},
    {"empty ranks", "lattice fcc 0.9\nregion box block -3 40 0 3 0 3\nregion drop block 0 3 INF INF INF INF\ncreate_box 1 box\ncreate_atoms 1 region drop\nmass 1 1\npair_style lj/cut 2.5\npair_coeff 1 1 1 1\n", bath},
    {"atoms that jump several boxes", crystal("lattice sc 0.3", "0 6 0 5 0 4", "pair_style soft 1.0\npair_coeff 1 1 2\nvelocity all create 3e7 9"), nve, 40},
    {"lost atoms", crystal("boundary f p p\nlattice fcc 0.6 origin 0.25 0 0", "0 4 0 4 0 4", "thermo_modify lost ignore"), bath},
    {"SI units", argon_in_si, "timestep 5e-15\n" + nve + "fix bath all langevin 120 120 1e-12 4\n"},
};
// clang-format on

TEST_CASE("same bits on any ranks, in pieces, with any skin, output and driver") {
  const Scenario scenario = GENERATE(from_range(scenarios));
  CAPTURE(scenario.name);
  const Workspace space;
  const auto state_after = [&](const std::string& runs, int ranks = 1, const std::string& flags = "") {
    const std::string totals = "print \"$(pe:%.17g) $(ke:%.17g) $(press*vol:%.11g)\" file totals.txt\n";
    Numbers state = space.atoms_after(scenario.system + scenario.dynamics + runs + totals,
                                      "id x y z ix iy iz vx vy vz fx fy fz", ranks, flags);
    state.push_back(numbers_in(space.read("totals.txt")).at(0));
    return state;
  };
  const std::string whole = fmt::format("run {}\n", scenario.steps);
  const Numbers reference = state_after(whole);
  const auto is_same = [&](const Numbers& other) { return other == reference; };
  REQUIRE_FALSE(is_same(state_after("run 0\n")));

  for (const int ranks : {2, 3, 4}) {
    CAPTURE(ranks);
    CHECK(is_same(state_after(whole, ranks)));
  }
  const std::string between =
      "group spare id 1:5\nthermo 7\ncompute spare all msd\nreset_timestep 1000\nwrite_data "
      "between.data\nprint $(pe)\n";
  CHECK(is_same(state_after(
      fmt::format("run 1\nrun 0\nrun 17\n{}{}run {}\n", between, scenario.dynamics, scenario.steps - 18),
      2)));
  CHECK(is_same(state_after("neighbor 0.73 bin\n" + whole)));
  CHECK(is_same(state_after("neighbor 0 bin\n" + whole)));
  CHECK(is_same(state_after("print $(press)\nthermo 3\ndump often all atom 7 often.dump\n" + whole)));
  CHECK(is_same(state_after("package kokkos neigh full\n" + whole)));
  CHECK(is_same(state_after(whole, 3, "-package kokkos neigh full")));
  CHECK(is_same(state_after(whole, 1, "-kokkos on t 2")));
}

TEST_CASE("a ramp has the same bits in pieces that share its start and stop") {
  const Workspace space;
  const std::string deck = liquid + nve + "fix bath all langevin 2 0.5 0.5 3\n";
  const bool same =
      space.atoms_after(deck + "run 100", "x vx") ==
      space.atoms_after(deck + "run 30 start 0 stop 100\nrun 100 upto start 0 stop 100", "x vx", 3);
  CHECK(same);
}

TEST_CASE("forces are kept until something changes them") {
  const Workspace space;
  const auto forces_after = [&](const std::string& change) {
    return space.atoms_after(liquid + bath + "run 20\n" + change, "fx");
  };
  const Numbers kept = forces_after("");
  const Numbers recomputed = forces_after("run 0 forces recompute");
  const bool friction_sees_new_velocities = kept != recomputed;
  CHECK(friction_sees_new_velocities);
  const bool edit_recomputes = forces_after("mass 1 1.0\nrun 0") == recomputed;
  CHECK(edit_recomputes);
  const bool reuse_overrides = forces_after("mass 1 1.0\nrun 0 forces reuse") == kept;
  CHECK(reuse_overrides);
  for (const char* change :
       {"timestep 0.004", "unfix bath", "pair_coeff 1 1 1.1 1", "fix bath all langevin 1 1 0.7 77"}) {
    CAPTURE(change);
    const bool follows = forces_after(change + std::string("\nrun 0")) ==
                         forces_after(change + std::string("\nrun 0 forces recompute"));
    CHECK(follows);
  }
}

}  // namespace
}  // namespace mote::test
