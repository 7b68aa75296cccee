// read_dump and rerun, and the variables that are read from files.
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

const std::string three_atoms =
    "atom_style charge\nregion box block 0 8 0 8 0 8\ncreate_box 2 box\nmass * 1\ncreate_atoms 1 single 1 1 "
    "1\n"
    "create_atoms 1 single 2 2 2\ncreate_atoms 1 single 3 3 3\nset atom * image 1 0 0\n";

std::string snapshot_text(int step, const std::string& columns, const std::vector<std::string>& rows) {
  std::string text = fmt::format(
      "ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS pp pp pp\n-2 8\n0 10\n0 10\nITEM: "
      "ATOMS {}\n",
      step, rows.size(), columns);
  for (const std::string& row : rows) text += row + '\n';
  return text;
}

TEST_CASE("read_dump replaces, trims, adds and purges atoms") {
  const auto [words, expected] = GENERATE(table<std::string, Numbers>(
      {{"x q", {{1, 1, 1, 1, 0}, {2, 1, 5, 1, -1}, {3, 1, 3, 1, 0}}},
       {"x trim yes box no", {{2, 1, 5, 1, 0}}},
       {"x label x far wrapped no trim yes", {{2, 1, 3, -2, 0}}},
       {"x label x xs trim yes", {{2, 1, 0.7, 1, 0}}},
       {"q replace no add yes trim yes", {{2, 1, 2, 1, 0}, {3, 2, 0, 0, 3}, {4, 1, 0, 0, 4}}},
       {"x purge yes add keep", {{2, 2, 5, 0, 0}, {7, 1, -1, 1, 0}, {9, 2, 0.5, 0, 0}}}}));
  const Workspace space;
  space.write("a.dump",
              snapshot_text(5, "id x", {"1 7"}) +
                  snapshot_text(9, "type id xs far q", {"2 9 0.25 0 3", "2 2 0.7 -17 -1", "1 7 1.1 0 4"}));
  CAPTURE(words);
  CHECK(space.atoms_after(three_atoms + "read_dump a.dump 9 " + words + "\n", "id type x ix q", 2) ==
        expected);
}

TEST_CASE("read_dump takes the step, the box and the forces, from all kinds of files") {
  const Workspace space;
  const std::string deck =
      "include liquid.inc\nfix move all nve\nfix pull all addforce 1 0 0\n"
      "dump a all custom 5 a.*.gz id xu yu zu fx\ndump_modify a format float %.17g\n"
      "dump b all custom 5 b.bin id x y z ix iy iz fx\ndump c all xyz 5 c.xyz\ndump_modify c format float "
      "%.17g\n"
      "run 10\n";
  const Numbers expected = space.atoms_after(deck, "xu yu zu fx x");
  for (const std::string read :
       {"a.*.gz 10 x y z fx", "b.bin 10 x y z ix iy iz fx", "c.xyz 2 x box no format xyz"}) {
    const Numbers atoms =
        space.atoms_after("include liquid.inc\nread_dump " + read + "\n", "xu yu zu fx x", 2);
    double worst = 0;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      for (int k = read[0] == 'c' ? 4 : 0; k < 5; ++k)
        worst = std::max(worst, std::abs(atoms.at(i)[k] - expected[i][k]));
    }
    CAPTURE(read);
    CHECK(worst < 1e-14);
  }
  space.write("p.0", snapshot_text(9, "id y", {"1 4"}));
  space.write("p.1", snapshot_text(9, "id y", {"3 5"}));
  const Outcome outcome = space.run(three_atoms + "read_dump p.% 9 y nfile 2\n" +
                                    results_of({{"step", "step"}, {"box", "xlo"}, {"sum", "y[1]+y[3]"}}));
  CHECK(outcome.result("step") == 9);
  CHECK(outcome.result("box") == -2);
  CHECK(outcome.result("sum") == 9);
}

const std::string filmed_liquid =
    "include liquid.inc\nfix move all nve\ndump film all custom 4 film.*.bin id x y z ix iy iz vx vy vz\n"
    "variable when equal stride(8,100,8)\nthermo v_when\ncompute drift all msd\n"
    "thermo_style custom step pe ke c_drift[4]\nthermo_modify format float %.12g\n";
const std::string film_analysis =
    "fix mean all ave/time 4 2 8 c_thermo_pe c_drift[4] file mean.txt format \" %.12g\"\n"
    "dump copy all custom 4 copy.dump id x fx\n";

TEST_CASE("rerun gives the output of the run, also through checkpoints") {
  const Workspace space;
  const Numbers rows = space.run(filmed_liquid + film_analysis + "run 20").thermo();
  const std::string means = space.read("mean.txt");
  const std::string copies = space.read("copy.dump");
  const std::string deck = filmed_liquid + "undump film\n" + film_analysis +
                           "rerun film.*.bin film.20.bin dump x y z ix iy iz vx vy vz\n";
  CHECK(space.run(deck, 3).thermo() == rows);
  CHECK(space.read("mean.txt") == means);
  CHECK((space.read("copy.dump") == copies));

  int submissions = 1;
  while (submissions < 20 &&
         space.launch("-in in.deck -checkpoint job -walltime 0.001s", submissions % 2 + 1).status == 75) {
    ++submissions;
  }
  CHECK(submissions == 6);
  CHECK(space.read("mean.txt") == means);
  CHECK((space.read("copy.dump") == copies));
}

TEST_CASE("wrong snapshots are refused, with their line") {
  const std::string good = snapshot_text(9, "id x", {"1 7", "2 3"});
  const auto [text, command, pattern] = GENERATE_COPY(table<std::string, std::string, std::string>(
      {{good, "read_dump a.dump 8 x", "no snapshot of step 8"},
       {good, "read_dump a.dump 9 y", "a.dump:9: .*no column y"},
       {good, "rerun a.dump first 10 dump x", "no snapshot to begin"},
       {good, "rerun a.dump stop 8 dump x", "after stop"},
       {good.substr(0, good.size() - 4), "rerun a.dump dump x", "ends in the middle"},
       {snapshot_text(9, "id x", {"1 7", "1 3"}), "read_dump a.dump 9 x", "atom 1 twice"},
       {snapshot_text(9, "id x", {"1 nan"}), "read_dump a.dump 9 x", "a.dump:10: x must be a finite"},
       {snapshot_text(9, "id x", {"1 1e300"}), "read_dump a.dump 9 x", "absurdly far"},
       {snapshot_text(9, "id type x", {"5 3 1"}), "read_dump a.dump 9 x add yes", "type must be .* 1 to 2"},
       {"1\n\nC 1 2 3\n", "read_dump a.dump 0 x format xyz", "add 'box no'"}}));
  const Workspace space;
  space.write("a.dump", text);
  const Outcome outcome = space.attempt(three_atoms + command, 2);
  CAPTURE(command, outcome.output);
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, pattern));
}

TEST_CASE("a damaged dump is refused, or read") {
  const Workspace space;
  space.run(three_atoms + "dump a all atom 1 a.txt\ndump b all atom 1 a.bin\nrun 1");
  std::mt19937 random(3);
  for (int k = 0; k < 20; ++k) {
    const std::string ending = k % 2 == 0 ? ".txt" : ".bin";
    std::string bytes = space.read("a" + ending);
    bytes[random() % bytes.size()] = static_cast<char>(random());
    if (k % 5 == 0) bytes.resize(random() % bytes.size());
    space.write("bad" + ending, bytes);
    const Outcome outcome = space.attempt(fmt::format("{}rerun bad{} dump x y z", three_atoms, ending));
    CAPTURE(k, outcome.output);
    CHECK(outcome.status == (matches(outcome.output, "ERROR: ") ? 1 : 0));
    CHECK_FALSE(matches(outcome.output, "fault in mote"));
  }
}

TEST_CASE("variables of style atomfile give their sets in turn") {
  const Workspace space;
  space.write("sets.txt", "# charges\n2\n3 0.5\n1 -1  # first\n\n1\n2 4\n1\n3 7\n");
  const std::string deck = three_atoms + "variable s atomfile sets.txt\nvariable twice atom 2*next(s)\n";
  CHECK(space.atoms_after(deck, "v_s", 2) == Numbers{{-1}, {0}, {0.5}});
  CHECK(space.atoms_after(deck + "set group all charge v_twice\n", "q v_s", 2) ==
        Numbers{{-2, 0}, {0, 4}, {1, 0}});
  // The forces of the last run are not kept for another set.
  CHECK(space.atoms_after(deck + "fix f all addforce v_s 0 0\nrun 0\nnext s\nrun 0\n", "fx") ==
        Numbers{{0}, {4}, {0}});
  const Outcome outcome = space.run(deck + "next s\nnext s\n" + results_of({{"last", "v_s[3]"}}) +
                                    "next s\n" + results_of({{"left", "is_defined(variable,s)"}}));
  CHECK(outcome.result("last") == 7);
  CHECK(outcome.result("left") == 0);
  space.write("sets.txt", "2\n1 5\n");
  CHECK(matches(space.attempt(deck, 2).output, "ERROR.*sets.txt:2: .*1 lines, not 2"));
}

}  // namespace
}  // namespace mote::test
