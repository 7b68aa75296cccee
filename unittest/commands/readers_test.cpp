// Values that are read early, or between runs.
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string three_in_a_row =
    "atom_style bond\nregion box block 0 10 0 10 0 10\ncreate_box 1 box\ncreate_atoms 1 single 1 1 1\n"
    "create_atoms 1 single 4 1 1\ncreate_atoms 1 single 6.5 1 1\nmass 1 1\nset atom * mol 1\ntimestep 0.25\n"
    "fix move all nve\n";

TEST_CASE("readers get zeros from an averaging fix before its first result") {
  const std::string deck =
      three_in_a_row +
      "compute layers all chunk/atom bin/1d x lower 0.25 units reduced\ncompute centres all com/chunk "
      "layers\n"
      "fix profile all ave/chunk 2 5 10 layers density/number\n"
      "fix rows all ave/time 2 5 10 c_centres[1] c_centres[2] mode vector\n"
      "fix row all ave/time 2 5 10 c_centres[1] mode vector\nfix again all ave/time 5 3 15 f_profile[2] mode "
      "vector\n"
      "fix histo all ave/histo 2 5 10 0 10 5 x mode vector\nfix delays all ave/correlate 10 2 10 "
      "c_thermo_temp\n"
      "variable shifted vector f_profile[2]+c_centres[1]\nvariable count equal f_profile[3][2]\n"
      "thermo_style custom step v_count\n";
  const std::string results = results_of({{"chunk", "f_profile[3][2]"},
                                          {"beyond", "f_profile[9][2]"},
                                          {"array", "f_rows[2][1]"},
                                          {"vector", "f_row[3]"},
                                          {"histo", "f_histo[1][2]"},
                                          {"column", "v_shifted[2]-4"},
                                          {"sum", "sum(f_rows[1])"}});
  const Outcome before = run_deck(deck + "run 4" + results + results_of({{"slope", "slope(f_row)"}}), 2);
  const Outcome after = run_deck(deck + "run 15" + results + results_of({{"again", "f_again[1]"}}));
  for (const auto& [name, value] : std::map<std::string, double>{{"chunk", 1},
                                                                 {"beyond", 0},
                                                                 {"array", 4},
                                                                 {"vector", 6.5},
                                                                 {"histo", 5},
                                                                 {"column", 1},
                                                                 {"sum", 11.5}}) {
    CAPTURE(name);
    CHECK(before.result(name) == 0);
    CHECK(after.result(name) == value);
  }
  CHECK(before.result("slope") == 0);
  CHECK_THAT(after.result("again"), WithinRel(2.0 / 3, 1e-14));
  CHECK(matches(Workspace().attempt(deck + "print $(f_histo[6][1])").output, "ERROR.*out of range"));
}

TEST_CASE("readers between runs change no later value") {
  // The reader comes between the definition and the edit.
  const auto [definition, edit, formula,
              expected] = GENERATE(table<std::string, std::string, std::string, double>({
      {"compute c all chunk/atom molecule", "set atom 2 mol 2\nrun 0", "c_c", 2},
      {"compute c all chunk/atom molecule\nrun 0", "set atom 2 mol 2\nrun 0", "c_c", 1},
      {"compute c all chunk/atom bin/1d x lower 2 nchunk once", "change_box all x final 0 14\nrun 0", "c_c",
       7},
      {"compute c all chunk/atom bin/1d x lower 2 ids once\ncompute s all reduce sum c_c",
       "set atom 1 x 9\nrun 0\nset atom 1 x 1\nrun 0", "c_s", 12},
      {"compute c all chunk/atom molecule\ncompute m all msd/chunk c", "set atom 2 mol 2 vx 1\nrun 4",
       "sum(c_m[4])", 1},
      {"compute m all msd\ncreate_atoms 1 single 8 8 8", "set atom 4 x 5 vx 2\nrun 4", "c_m[4]", 1},
      {"compute m all msd average yes\nset atom 1 vx 3\nrun 4", "run 4", "c_m[4]", 3},
      {"compute m all vacf\ncreate_atoms 1 single 8 8 8", "set atom 4 vx 2", "c_m[4]", 1},
      {"variable u equal 0.5\nfix f all lb/fluid 1 1 1 dx 2.5 velocity v_u 0 0\ncompute p all lb/probe 5 5 5",
       "variable u equal 0.25\nset atom 1 x 2", "round(1000*c_p[1])", 250},
  }));
  CAPTURE(definition, edit);
  for (const std::string& reader : {std::string(), fmt::format("print $({})", formula)}) {
    CAPTURE(reader);
    CHECK(value_after(fmt::format("{}{}\n{}\n{}", three_in_a_row, definition, reader, edit), formula) ==
          expected);
  }
}

TEST_CASE("readers after read_restart leave the chunks of an unfinished average alone") {
  const std::string chunks = "compute c all chunk/atom bin/1d x lower 5 ids nfreq\n";
  const std::string average = "fix a all ave/chunk 2 4 8 c vx\n";
  const Workspace space;
  space.run(three_in_a_row + "set atom 2 vx 1.5\n" + chunks + average + "run 4\nwrite_restart state\n");
  const Outcome outcome = space.run("read_restart state\nfix move all nve\n" + chunks + "print $(c_c)\n" +
                                    average + "run 4" + results_of({{"count", "f_a[1][2]"}}));
  CHECK(outcome.result("count") == 2);
}

TEST_CASE("readers of msd and msd/chunk see no motion in atoms that join or leave a group") {
  const std::string group = "region left block 0 5 INF INF INF INF\ngroup some dynamic all region left\n";
  const std::string computes =
      "compute m some msd com yes\ncompute c all chunk/atom molecule\ncompute chunk some msd/chunk c\n";
  const std::string results = results_of({{"msd", "c_m[4]"}, {"chunk", "c_chunk[1][4]"}});
  const Workspace space;

  // All move by 2, which takes the second atom out.
  const Outcome drifting =
      space.run(three_in_a_row + "velocity all set 1 0 0\n" + group + computes + "run 8" + results);
  CHECK_THAT(drifting.result("msd"), WithinAbs(0, 1e-20));
  CHECK(drifting.result("chunk") == 4);

  // The third comes in by 3, so the three have drifted by 1.
  space.run(three_in_a_row + "set atom 3 vx -1.5\n" + group + computes + "run 2\nwrite_restart state\n");
  const Outcome joining =
      space.run("read_restart state\nfix move all nve\n" + group + computes + "run 6" + results, 2);
  CHECK(joining.result("msd") == 2);
  CHECK(joining.result("chunk") == 1);

  for (const std::string edit : {"group one id 1\ndelete_atoms group one", "create_atoms 1 single 9 9 9"}) {
    CHECK_THAT(
        value_after(three_in_a_row + "compute m all msd com yes\nrun 1\n" + edit + "\nrun 1", "c_m[4]"),
        WithinAbs(0, 1e-20));
  }
}

}  // namespace
}  // namespace mote::test
