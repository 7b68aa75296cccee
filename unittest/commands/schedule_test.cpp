// Outputs on the steps that a variable names.
#include <set>

#include "support/harness.h"

namespace mote::test {
namespace {

using Steps = std::vector<int>;

const std::string scheduled_pair =
    "region box block 0 8 0 8 0 8\ncreate_box 1 box\ncreate_atoms 1 single 1 1 1\ncreate_atoms 1 single 2.5 "
    "1 1\n"
    "mass 1 1\npair_style lj/cut 2.5\npair_coeff * * 1 1\nthermo_style custom step\n";
const std::string listed_steps = "variable list file steps.txt\nvariable when equal next(list)\n";
const std::string scheduled_dump = "dump d all atom 1 frames.txt\ndump_modify d every v_when\n";
const std::string scheduled_print = "fix p all print v_when '$(step)' file printed.txt screen no\n";

Steps dumped_steps(const Workspace& space) {
  const std::string text = space.read("frames.txt");
  const std::string mark = "ITEM: TIMESTEP\n";
  Steps steps;
  for (std::size_t at = text.find(mark); at != std::string::npos; at = text.find(mark, at + 1)) {
    steps.push_back(std::stoi(text.substr(at + mark.size(), 20)));
  }
  return steps;
}

Steps first_column(const Numbers& rows) {
  Steps steps;
  for (const auto& row : rows) steps.push_back(static_cast<int>(row[0]));
  return steps;
}

Steps printed_steps(const Workspace& space) { return first_column(numbers_in(space.read("printed.txt"))); }

Steps steps_of_files(const Workspace& space, const std::string& stem) {
  std::set<int> steps;
  for (const auto& entry : std::filesystem::directory_iterator(space.path(""))) {
    const std::string name = entry.path().filename();
    if (matches(name, "^" + stem + R"(\.\d)")) steps.insert(std::stoi(name.substr(stem.size() + 1)));
  }
  return {steps.begin(), steps.end()};
}

TEST_CASE("scheduled outputs of all kinds fall on the same steps however a run is split") {
  const auto [variable, expected] = GENERATE(table<std::string, Steps>(
      {{listed_steps, {0, 7, 10, 19, 33}},
       {"variable when equal step+9\n", {9, 18, 27, 36}},
       {"variable when equal stride(5,25,5)\n", {5, 10, 15, 20, 25}},
       {"variable gaps file gaps.txt\nvariable when equal step+next(gaps)\n", {4, 10, 11, 31}}}));
  const auto [runs, ends, ranks] =
      GENERATE(table<std::string, Steps, int>({{"run 40\n", {0, 40}, 1},
                                               {"run 0\nrun 10\nrun 0\nrun 3\nrun 27\n", {0, 10, 13, 40}, 2},
                                               {"run 40 every 8 NULL\n", {0, 8, 16, 24, 32, 40}, 1}}));
  const Workspace space;
  space.write("steps.txt", "0\n7\n10\n10\n19\n33\n");
  space.write("gaps.txt", "4\n6\n1\n20\n");
  const Outcome outcome = space.run(
      scheduled_pair + variable + scheduled_dump + scheduled_print +
          "thermo v_when\nrestart v_when state\nfix fluid all lb/fluid 1 1 1 dx 2 dumpvtk v_when flow\n" +
          runs,
      ranks);
  CAPTURE(variable, runs);
  CHECK(dumped_steps(space) == expected);
  CHECK(printed_steps(space) == expected);
  CHECK(steps_of_files(space, "state") == expected);
  CHECK(steps_of_files(space, "flow") == expected);
  std::set<int> rows(expected.begin(), expected.end());
  rows.insert(ends.begin(), ends.end());
  const Steps found = first_column(outcome.thermo());
  CHECK(std::set<int>(found.begin(), found.end()) == rows);
}

TEST_CASE("scheduled dumps lose no frame to delay, first, redefinitions or reset_timestep") {
  const auto [list, lines, expected] = GENERATE(table<std::string, std::string, Steps>({
      {"7 19 33", "dump_modify d delay 10\nrun 40", {19, 33}},
      {"7 19 33", "dump_modify d first yes\nrun 40", {0, 7, 19, 33}},
      {"7 19 33", "dump_modify d first yes delay 10\nrun 40", {19, 33}},
      {"7", "variable when equal logfreq(10,3,10)\ndump_modify d delay 50\nrun 400", {100, 200, 300}},
      {"7 19 33", "run 10\ndump_modify d every v_when\nrun 30", {7, 19, 33}},
      {"7 19 33", "run 10\nvariable when equal stride(0,100,15)\nrun 30", {7, 15, 30}},
      {"7 19 33", "run 10\nreset_timestep 25\nrun 30", {7, 33}},
      {"7 19 33", "run 10\nreset_timestep 0\nrun 20", {7, 7, 19}},
      {"7 19 33", "reset_timestep 19\nrun 20", {19, 33}},
      {"5 10 3 8", "run 10\nreset_timestep 0\nrun 10", {5, 10, 3, 8}},
      {"7",
       "run 10\nvariable list delete\nprint 15 file steps.txt\nvariable list file steps.txt\nrun 9",
       {7, 15}},
      {"7",
       "timestep 0.1\n"
       "variable when equal step+round(1/dt)\nrun 6\ntimestep 0.25\nrun 9",
       {10, 14}},
  }));
  const Workspace space;
  std::string one_per_line = list;
  std::ranges::replace(one_per_line, ' ', '\n');
  space.write("steps.txt", one_per_line);
  space.run(scheduled_pair + listed_steps + scheduled_dump + lines);
  CAPTURE(list, lines);
  CHECK(dumped_steps(space) == expected);
}

TEST_CASE("scheduled outputs go on through a minimization, which fix print sits out") {
  const Workspace space;
  space.write("steps.txt", "1\n3\n5\n9\n");
  space.run(scheduled_pair + listed_steps + scheduled_dump + scheduled_print +
            "run 2\nmin_style fire\nminimize 0 0 3 100\nrun 5\n");
  CHECK(dumped_steps(space) == Steps{1, 3, 5, 9});
  CHECK(printed_steps(space) == Steps{1, 5, 9});
}

TEST_CASE("scheduled outputs keep their places in a list through checkpoints") {
  const Workspace space;
  space.write("steps.txt", "1\n3\n4\n6\n");
  space.write("in.deck", scheduled_pair + listed_steps + scheduled_dump + scheduled_print +
                             "dump_modify d delay 2\nrun 2\nrun 2\nrun 3\n");
  int stops = 0;
  while (stops < 20 && space.launch("-in in.deck -checkpoint job.ckpt -walltime 0.001s").status == 75)
    ++stops;
  CAPTURE(space.read("output.txt"));
  CHECK(stops >= 7);
  CHECK(dumped_steps(space) == Steps{3, 4, 6});
  CHECK(printed_steps(space) == Steps{1, 3, 4, 6});
}

TEST_CASE("scheduled steps that are out of order are an error") {
  const Workspace space;
  space.write("steps.txt", "7\n19\n12\n");
  for (const std::string runs : {"run 40", "run 19\nrun 21"}) {
    CHECK(matches(space.attempt(scheduled_pair + listed_steps + scheduled_dump + runs, 2).output,
                  "ERROR.*variable when gives step 12.*after step 19, so sort its list"));
  }
  CHECK(matches(space.attempt(scheduled_pair + "variable when equal 5\nthermo v_when\nrun 9").output,
                "ERROR.*variable when gives step 5.*after step 5"));
}

}  // namespace
}  // namespace mote::test
