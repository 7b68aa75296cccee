#include <random>
#include <set>

#include "core/checksum.h"
#include "io/restart_format.h"
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string bathed = "fix move all nve\nfix bath all langevin 1.2 1.2 0.7 77\n";
const std::string watched_melt =
    "include melt10.inc\ninclude watchers.inc\nset group all d_mark 2.5 charge 0.1\n";

std::string last_line(const std::string& text) { return text.substr(text.rfind('\n', text.size() - 2)); }

TEST_CASE("fixes and computes that are given again pick up their state") {
  const Workspace space;
  const std::string finish =
      "run 60 upto\nprint \"$(f_series[3]) $(ave(f_series):%.17g) $(pe:%.17g)\" file end.${tag}\n";
  space.run(watched_melt + "restart 37 part\n" + finish, 2, "-var tag whole");
  const Outcome continued =
      space.run("read_restart part.*\ninclude watchers.inc\n" + finish, 3, "-var tag parts");

  CHECK(last_line(space.read("time.parts")) == last_line(space.read("time.whole")));
  CHECK(last_line(space.read("layers.parts")) == last_line(space.read("layers.whole")));
  for (const std::string name : {"rows", "first", "histo", "delays", "long", "end"}) {
    CAPTURE(name);
    CHECK(space.read(name + ".parts") == space.read(name + ".whole"));
  }
  CHECK(matches(continued.output, R"(picked up: compute drift \(msd\))"));
  CHECK(matches(continued.output, "picked up: the last forces"));
  CHECK_FALSE(matches(continued.output, "unused"));
}

TEST_CASE("the log names the state that is left unused") {
  const Workspace space;
  space.run(watched_melt + "neigh_modify exclude type 1 1\nrun 15\nwrite_restart first", 1, "-var tag a");
  // A file that is only read and written again loses nothing.
  space.run("read_restart first\nwrite_restart second", 2);
  const Outcome outcome = space.run(
      "read_restart second\ncompute drift all vacf\ncompute vacf all vacf\nfix series all vector 5 "
      "c_thermo_temp\nrun 0");
  for (const char* line : {R"(unused: compute drift \(msd\))", R"(unused: fix time \(ave/time\))",
                           "unused: atom property d_mark", R"(picked up: compute vacf)",
                           R"(WARNING: .*fix series \(vector\) starts afresh, since its values differ)",
                           "unused: the last forces", "WARNING: .*neigh_modify exclude"}) {
    CAPTURE(line, outcome.output);
    CHECK(matches(outcome.output, line));
  }
  CHECK_FALSE(matches(outcome.output, "picked up: compute drift"));
}

TEST_CASE(
    "a continuation that repeats the force field has the same bits, and one that changes it gets new "
    "forces") {
  const Workspace space;
  const std::string melt = "include melt10.inc\ngroup heads type 1\n";
  const std::string pushed = bathed + "fix push all indent 1 sphere 2 2 2 1 units box\n";
  const Numbers whole = space.atoms_after(
      melt + "region box block 0 1 0 1 0 1\n" + pushed + "restart 30 a b\nrun 50", "x vx fx");
  const std::string again =
      "units lj\natom_style angle\nread_restart a\nspecial_bonds fene\nbond_style fene\nbond_coeff 1 30.0 "
      "1.5 1.0 1.0\n"
      "pair_style lj/cut 1.122462048309373\npair_modify shift yes\npair_coeff * * 1.0 1.0\ngroup heads type "
      "1\n" +
      pushed;
  const bool is_same = space.atoms_after(again + "run 20", "x vx fx", 2) == whole;
  CHECK(is_same);
  const std::string stiffer = again + "bond_coeff 1 31 1.5 1 1\nrun 0";
  const bool follows =
      space.atoms_after(stiffer, "fx") == space.atoms_after(stiffer + " forces recompute", "fx");
  CHECK(follows);
}

TEST_CASE("a fluid waits in a restart file for its fix, which says what does not fit") {
  const Workspace space;
  const std::string fix = "fix fluid all lb/fluid 1 9 3 dx ";
  const std::string ball = "region ball sphere 1 1 1 0.9\n";
  const std::string momentum = results_of({{"p", "f_fluid[3]"}});
  const double before = space
                            .run("region box block 0 3 0 3 0 3\ncreate_box 1 box\nmass 1 1\n" + ball + fix +
                                 "0.5 wall ball 0 0 0 bodyforce 2 0 0\nrun 5\nwrite_restart first" + momentum)
                            .result("p");
  space.run("read_restart first\nwrite_restart second", 3);
  const Outcome again =
      space.run("read_restart second\n" + ball + fix + "0.5 wall ball 0 0 0 bodyforce 2 0 0" + momentum, 2);
  CHECK(before > 0);
  CHECK(again.result("p") == before);
  CHECK(matches(space.run("read_restart first\n" + fix + "0.5").output,
                "WARNING: .*has 216 fluid nodes, but had 184.*'wall'"));
  CHECK(matches(space.run("read_restart first\n" + fix + "1\nrun 1").output,
                "WARNING: .*starts afresh, since its nodes differ"));
  CHECK(matches(space.run("read_restart first\nrun 1").output, "left unused: fix fluid"));
}

TEST_CASE("averages start afresh after reset_timestep, or with another formula") {
  const Workspace space;
  const std::string fix = "fix mean all ave/time 1 1 1 v_e ave running\nrun 0\n";
  space.run("include liquid.inc\nvariable e equal step\n" + fix + "run 10\nwrite_restart state");
  const auto mean_after = [&](const std::string& lines) {
    return space.run("read_restart state\n" + lines + fix + "run 2\nprint \"RESULT mean $(f_mean)\"")
        .result("mean");
  };
  CHECK(mean_after("variable e equal step\n") == 6);
  CHECK(mean_after("variable e equal step\nreset_timestep 0\n") == 1);
  CHECK(mean_after("variable e equal 2*step\n") == 22);
}

TEST_CASE("restart names files as LAMMPS does") {
  const Workspace space;
  space.run(
      "include liquid.inc\nvariable next equal step+4\nrestart 10 root\nrestart v_next one two\nrun "
      "12\nrestart 0\nrestart 7 'my *:%.r'\nrun 10\nwrite_restart end.*");
  std::set<std::string> files;
  for (const auto& entry : std::filesystem::directory_iterator(space.path(""))) {
    if (read_file(entry).starts_with("\x89MOTE")) files.insert(entry.path().filename());
  }
  CHECK(files == std::set<std::string>{"root.10", "one", "two", "my 14:base.r", "my 21:base.r", "end.22"});
  for (const auto& [name, step] : std::map<std::string, int>{{"one", 12}, {"two", 8}, {"my *:%.r", 21}}) {
    CHECK(
        space.run(fmt::format("read_restart '{}'\nprint \"RESULT step $(step)\"", name), 2).result("step") ==
        step);
  }
}

TEST_CASE("the flag -restart2data gives the file that write_data would have") {
  const Workspace space;
  space.run(watched_melt + "run 15\nwrite_restart state\nwrite_data direct.data pair ij", 2, "-var tag a");
  REQUIRE(space.launch("-restart2data state remap converted.data pair ij", 3).status == 0);
  const bool is_same = space.read("converted.data") == space.read("direct.data");
  CHECK(is_same);
}

TEST_CASE("a truncated, altered, foreign or newer restart file is refused with its name and the cause") {
  const Workspace space;
  space.run("include melt10.inc\nwrite_restart good");
  const std::string good = space.read("good");
  const auto with_byte = [&](std::size_t at, int flip) {
    return good.substr(0, at) + static_cast<char>(good[at] ^ flip) + good.substr(at + 1);
  };
  std::vector<std::pair<std::string, std::string>> cases{
      {"", "empty"},
      {good.substr(0, 9), "truncated"},
      {good.substr(0, good.size() - 1), "truncated"},
      {good + ' ', "altered"},
      {with_byte(12, 3), "version 2.*newer"},
      {with_byte(good.size() - 1, 1), "checksum"},
      {space.read("melt10.data"), "not a restart.*read_data"},
      {std::string("LammpS RestartT\0\1\0\0\0", 20), "LAMMPS.*restart2data"}};
  std::mt19937 random(4);
  for (int k = 0; k < 8; ++k) {
    cases.emplace_back(with_byte(32 + random() % (k < 4 ? 2000 : good.size() - 32), 1 << k), "checksum");
  }

  int ranks = 0;
  for (const auto& [bytes, cause] : cases) {
    space.write("bad.restart", bytes);
    const Outcome outcome = space.attempt("read_restart bad.restart", ranks++ % 3 + 1);
    CAPTURE(cause, outcome.output);
    CHECK(outcome.status == 1);
    CHECK(matches(outcome.output, "ERROR: in.deck:1: .*'bad.restart'.*" + cause));
  }
}

TEST_CASE("a restart file with a right checksum and wrong contents does not crash mote") {
  const Workspace space;
  space.run(watched_melt + "run 15\nwrite_restart good", 1, "-var tag a");
  const std::string good = space.read("good");
  const auto size = std::ssize(good);
  const std::int64_t head_bytes = RestartHead::head_bytes(good.substr(0, RestartHead::preamble_bytes), size);
  std::mt19937 random(11);
  int refusals = 0;
  for (int round = 0; round < 40; ++round) {
    RestartHead head = RestartHead::decoded(good.substr(0, head_bytes), size);
    auto& [name, section] = *std::next(head.sections.begin(), random() % head.sections.size());
    if (round % 2 == 0) section.bytes.clear();
    if (round % 2 == 1) std::ranges::fill(section.bytes, '\xff');
    std::string bytes =
        head.encoded() + good.substr(head_bytes, size - head_bytes - RestartHead::checksum_bytes);
    Checksum checksum;
    checksum.add(bytes, 0);
    space.write("odd", bytes.append(reinterpret_cast<const char*>(&checksum.value), sizeof checksum.value));
    const Outcome outcome = space.attempt("read_restart odd\ninclude watchers.inc\nrun 10", 1, "-var tag b");
    CAPTURE(name, outcome.output);
    CHECK((outcome.status == 0 || outcome.status == 1));
    refusals += outcome.status;
  }
  CHECK(refusals >= 10);
}

TEST_CASE("a write that fails is an error, and spares the last good restart file") {
  const Workspace space;
  space.run("include liquid.inc\nwrite_restart state");
  const std::string good = space.read("state");
  // MPI itself needs some room for its shared memory.
  space.write("in.big", "include liquid.inc\nreplicate 7 7 7\nwrite_restart state\n");
  const Outcome outcome = space.shell("ulimit -f 32768; \"$MOTE\" -in in.big");
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, "ERROR: in.big:3: cannot write 'state'"));
  const bool is_spared = space.read("state") == good && !exists(space.path("state.partial"));
  CHECK(is_spared);

  for (const std::string line :
       {"write_restart none/state", "restart 1000000 none/state", "write_restart .", "write_data /dev/full",
        "print a file /dev/full", "dump d all atom 1 /dev/full\nrun 1", "dump d all atom 1 none/*\nrun 1",
        "log /dev/full\nrun 1", "fix a all ave/time 1 1 1 c_thermo_pe file /dev/full"}) {
    const Outcome failed = space.attempt("include liquid.inc\n" + line, 2);
    CAPTURE(line, failed.output);
    CHECK(failed.status == 1);
    CHECK(matches(failed.output, "ERROR: in.deck:[23]: .*cannot write"));
  }
}

// The files in unittest/restarts are never written again: a new format version adds a folder.
TEST_CASE("the files of every format version open whole") {
  std::set<int> versions;
  for (const auto& folder : std::filesystem::directory_iterator(source_folder() / "unittest/restarts")) {
    if (!folder.is_directory()) continue;
    versions.insert(std::stoi(folder.path().filename()));
    const Workspace space;
    std::filesystem::copy(
        folder, space.path(""),
        std::filesystem::copy_options::overwrite_existing | std::filesystem::copy_options::recursive);
    // Another processor or compiler may round differently.
    const auto check_numbers = [&](const std::string& name) {
      CAPTURE(folder.path(), name);
      const std::filesystem::path corrected =
          source_folder() / "unittest/corrected" / folder.path().filename() / name;
      const Numbers found = numbers_in(space.read("end.txt"));
      const Numbers expected =
          numbers_in(exists(corrected) ? read_file(corrected) : space.read("unbroken.expected"));
      REQUIRE(found.size() == expected.size());
      for (std::size_t row = 0; row < found.size(); ++row) {
        CHECK_THAT(found[row], Catch::Matchers::Approx(expected[row]).epsilon(1e-7).margin(1e-7));
      }
    };
    const Outcome continued = space.launch("-in continue.in", 2);
    CAPTURE(continued.output);
    CHECK(continued.status == 0);
    CHECK_FALSE(matches(continued.output, "unused"));
    check_numbers("continued.expected");

    space.write("end.txt", "");
    CHECK(space.launch("-in job.in -checkpoint job.ckpt -log job.out", 3).status == 0);
    check_numbers("resumed.expected");
    CHECK(matches(space.launch("-in job.in -checkpoint finished.ckpt").output, "already finished"));
  }
  CHECK(std::ssize(versions) == RestartHead::format_version);
}

}  // namespace
}  // namespace mote::test
