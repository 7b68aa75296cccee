#include <cstdlib>

#include "support/harness.h"

namespace mote::test {
namespace {

TEST_CASE("the flag -var overrides an index variable, and clear keeps variables") {
  const Outcome outcome = Workspace().run(
      "variable a index 1\nvariable b index 2\nunits real\nclear\nprint \"RESULT sum $(v_a+v_b+dt)\"", 2,
      "-var a -40 -v c 1 2");
  CHECK(outcome.result("sum") == -38 + 0.005);
}

TEST_CASE("the flags -log, -screen and -echo send output where they say") {
  const Workspace space;
  const std::string deck = "variable a index 5\nprint $a # comment\n";
  CHECK_FALSE(matches(space.run(deck).output, "print"));
  CHECK(matches(space.read("log.lammps"), "print \\$a # comment\nprint 5 \n5\n"));

  CHECK(space.run(deck, 2, "-screen out.txt -log other.log -echo screen").output.empty());
  CHECK(matches(space.read("out.txt"), "print 5 \n5\n"));
  CHECK_FALSE(matches(space.read("other.log"), "print"));

  CHECK(space.run(deck, 1, "-sc none -l none").output.empty());
  CHECK(matches(space.attempt("oops", 1, "-sc none -l none").output, "^ERROR: in.deck:1"));
}

TEST_CASE("a deck may come on standard input") {
  const Workspace space;
  space.write("piped", "print &\n'RESULT a 4'\noops");
  for (const int ranks : {1, 2}) {
    const Outcome outcome = space.launch("< piped", ranks);
    CHECK(outcome.result("a") == 4);
    CHECK(matches(outcome.output, "ERROR: stdin:3:"));
  }
}

TEST_CASE("the flags -help and -version answer without touching the log") {
  const Workspace space;
  CHECK(matches(space.launch("-version").output, "^mote \\d.*\nKokkos.*\nSIMD.*\nMPI: \\w"));
  CHECK(matches(space.launch("-h").output, "-var[^]*create_atoms[^]*langevin"));
  CHECK(matches(space.launch("-help fix langevin").output,
                "fix ID group langevin Tstart Tstop damp seed[^]*damp .*a number > 0"));
  CHECK(
      matches(space.launch("-help pair_style lj/cut").output, R"(pair_coeff I J epsilon sigma \[cutoff\])"));
  CHECK(matches(space.launch("-help velocity create").output, "loop all.local.geom .*default all"));
  CHECK_FALSE(std::filesystem::exists(space.path("log.lammps")));
}

TEST_CASE("a wrong command line is refused") {
  const Workspace space;
  space.write("in.a", "print a");
  for (const auto& [flags, message] : {std::pair("-in", "FILE.*missing"),
                                       {"-ecko both", "did you mean '-echo'"},
                                       {"in.a", "mote -in in.a"},
                                       {"-in missing", "cannot open 'missing'"},
                                       {"-in in.a -log in.a", "overwrite the deck"},
                                       {"-help fix langevn", "langevin"}}) {
    const Outcome outcome = space.launch(flags, 2);
    CAPTURE(outcome.output);
    CHECK(outcome.status == 1);
    CHECK(matches(outcome.output, message));
  }
}

TEST_CASE("another MPI's launcher is noticed") {
  const Workspace space;
  const bool is_open_mpi = matches(space.launch("-version").output, "Open MPI");
  const char* const other_launchers_mark = is_open_mpi ? "PMI_SIZE" : "OMPI_COMM_WORLD_SIZE";
  setenv(other_launchers_mark, "4", 1);
  const Outcome outcome = space.attempt("print a");
  unsetenv(other_launchers_mark);
  CHECK(outcome.status == 1);
  CHECK(matches(outcome.output, "another MPI's launcher"));
}

TEST_CASE("accelerator suffixes and tuning commands are accepted, and change nothing") {
  const std::string plain = "include liquid.inc\nfix move all nve\nrun 10";
  const std::string tuned =
      "newton off\natom_modify map yes sort 10 2\nprocessors * 1 1\nsuffix opt\ninclude "
      "liquid.inc\ncomm_modify cutoff 9 vel yes\nfix move all nve/kk\nrun 10";
  CHECK(value_after(tuned, "pe", 2) == value_after(plain, "pe"));
}

}  // namespace
}  // namespace mote::test
