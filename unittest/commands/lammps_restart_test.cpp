// Binary restart files of LAMMPS.
#include <random>

#include "support/harness.h"

namespace mote::test {
namespace {

std::string lammps_file(const std::string& name) {
  return read_file(source_folder() / "unittest/lammps" / name);
}

/// All that can be seen of a system, as the deck's results and a data file without its title.
std::string description_after(const Workspace& space, const std::string& deck, int ranks) {
  const std::string output = space
                                 .run(deck +
                                          "write_data seen.data pair ij\nprint \"SEEN $(step) $(dt) $(time) "
                                          "$(pe:%.12g) $(press:%.12g)\"\n",
                                      ranks)
                                 .output;
  const std::string data = space.read("seen.data");
  const std::size_t seen = output.rfind("SEEN");
  return output.substr(seen, output.find('\n', seen) - seen) + data.substr(data.find('\n'));
}

TEST_CASE("a restart file of LAMMPS gives the system that its deck builds") {
  const auto [name, files, after] = GENERATE(table<std::string, std::vector<std::string>, std::string>(
      {{"chains", {"chains.restart"}, "group ends include molecule\nset group ends charge 0.5\n"},
       {"bodies", {"bodies.base.restart", "bodies.0.restart"}, ""},
       {"spheres", {"spheres.restart"}, "pair_coeff * * lj/cut 1 1\npair_coeff * * yukawa 4\n"},
       {"tables", {"tables.restart"}, "bond_coeff 1 links.table BOND\nangle_coeff 1 links.table ANGLE\n"},
       {"of_2018",
        {"of_2018.restart"},
        "bond_style hybrid harmonic table linear 9\nbond_coeff 1 harmonic 3 1\nbond_coeff 2 table "
        "links.table BOND\n"},
       {"of_2020", {"of_2020.restart"}, ""}}));
  const Workspace space;
  const std::string expected = description_after(space, lammps_file(name + ".in") + after, 1);
  for (const std::string& file : files) space.write(file, lammps_file(file));
  const std::string read = fmt::format("read_restart {}{}.restart\n", name, files.size() > 1 ? ".%" : "");
  for (const int ranks : {1, 3}) CHECK(description_after(space, read + after, ranks) == expected);
}

TEST_CASE("the log names what a restart file of LAMMPS does not bring") {
  const Workspace space;
  for (const char* file : {"chains.restart", "spheres.restart", "bodies.base.restart"})
    space.write(file, lammps_file(file));
  const Outcome chains = space.run("read_restart chains.restart\n" + results_of({{"ends", "count(ends)"}}));
  CHECK(matches(chains.output, R"(left unused: fix bath \(nvt\))"));
  CHECK(matches(chains.output, R"(left unused: fix tie \(spring/self\))"));
  CHECK(chains.result("ends") == 2);
  CHECK(matches(space.run("read_restart spheres.restart").output, "not stored.*pair_style hybrid/overlay"));
  CHECK(matches(space.attempt("read_restart bodies.%.restart", 2).output,
                "ERROR.*bodies.0.restart' is missing"));

  std::string foreign = lammps_file("chains.restart");
  space.write("foreign.restart", foreign.replace(foreign.find("fene"), 4, "oxdn"));
  CHECK(matches(space.attempt("read_restart foreign.restart").output,
                "ERROR.*bond style oxdn.*lmp -restart2data foreign.restart"));
}

TEST_CASE("a damaged restart file of LAMMPS is refused, or gives finite numbers") {
  const std::string good = lammps_file("chains.restart");
  const Workspace space;
  std::mt19937 random(17);
  for (int k = 0; k < 36; ++k) {
    const bool is_cut = k % 4 == 0;
    std::string bytes = good;
    const std::size_t place = 16 + random() % (good.size() - 16);
    if (is_cut) bytes.resize(place);
    if (!is_cut) bytes[place] = static_cast<char>(bytes[place] ^ (1 + random() % 255));
    space.write("bad.restart", bytes);
    const Outcome outcome = space.attempt(
        "read_restart bad.restart\nwrite_data seen.data\nprint \"$(pe) $(ke)\"\n", k % 9 == 0 ? 2 : 1);
    CAPTURE(k, place, outcome.output);
    CHECK((outcome.status == 1 || (outcome.status == 0 && !is_cut)));
    CHECK(matches(outcome.output, "ERROR: ") == (outcome.status == 1));
    CHECK_FALSE(matches(outcome.output, R"(fault in mote|(^|\n)-?(nan|inf))"));
    if (is_cut) CHECK(matches(outcome.output, "damaged.*restart2data"));
  }
}

}  // namespace
}  // namespace mote::test
